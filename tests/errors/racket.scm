#lang racket
(display 1)
