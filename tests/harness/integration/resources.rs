//! Programs at the limits of memory: they run in little, and end cleanly when it runs out.

use crate::support::Scratch;

const PROGRAM: &str = r#"
(define (depth n) (if (= n 0) 0 (+ 1 (depth (- n 1)))))
(define (forever n) (+ 1 (forever (+ n 1))))
(define (capturing) (list (call/cc (lambda (k) (capturing)))))
(define (hoard items) (hoard (cons (vector items) items)))
(define (through-apply n) (if (= n 0) 'done (apply through-apply (list (- n 1)))))
(define (through-capture n) (if (= n 0) 'done (call/cc (lambda (k) (through-capture (- n 1))))))
(define (through-values n) (if (= n 0) 'done (call-with-values (lambda () (- n 1)) through-values)))
(define (through-guard n) (if (= n 0) 'done (guard (e (#t (through-guard e))) (raise (- n 1)))))
(define (through-force n) (if (= n 0) (delay 'done) (delay-force (through-force (- n 1)))))
(define (litter n) (do ((n n (- n 1)) (v #f (make-vector 1000000 n))) ((= n 0) (vector-ref v 0))))
(define (churn n) (do ((n n (- n 1)) (items '() (make-list 50000 n))) ((= n 0) (car items))))
(define (numbered n) (string->symbol (number->string n)))
(display "start ")
(write
 (case (string->symbol (cadr (command-line)))
   ((hello) 'hello)
   ((loops) (list (through-apply 100000000) (through-capture 100000000)
                  (through-values 100000000) (through-guard 10000000)
                  (force (through-force 10000000)) (litter 100)))
   ((churn) (churn 200))
   ((deep) (depth 50000000))
   ((recursion) (forever 0))
   ((captures) (capturing))
   ((heap) (hoard '()))
   ((symbols) (do ((n 0 (+ n 1)) (all '() (cons (numbered n) all))) ((< n 0) all)))
   ((passing-symbols) (do ((n 0 (+ n 1)) (name "" (symbol->string (numbered n))))
                          ((> n 1000000) name)))
   ((vector) (make-vector 1000000000000 0))))
"#;

fn built() -> Scratch {
    let scratch = Scratch::with(&[("program.scm", PROGRAM)]);
    scratch.hoist("build program.scm -o program").success();
    scratch
}

#[test]
fn memory_is_used_only_as_it_is_needed() {
    let scratch = built();
    let output = |script| scratch.shell(script).success();
    assert_eq!(output("ulimit -v 262144; ./program hello"), "start hello");
    assert_eq!(
        output("HOIST_MAX_MEMORY=64M ./program loops"),
        "start (done done done done done 1)"
    );
    assert_eq!(
        output("HOIST_MAX_MEMORY=20M ./program passing-symbols"),
        "start \"1000000\""
    );
    assert_eq!(output("HOIST_MAX_MEMORY=6M ./program churn"), "start 1");
    assert_eq!(output("./program deep"), "start 50000000");
}

#[test]
fn eval_keeps_only_the_names_that_it_needs() {
    let program = r#"
(import (scheme base) (scheme eval) (scheme repl) (scheme write))
(define (name n) (string->symbol (string-append (make-string 2000 #\x) (number->string n))))
(define (run form) (eval form (interaction-environment)))
(define (churn)
  (do ((n 10 (+ n 1))) ((= n 10000))
    (run `(define last (let ((,(name n) ',(name (- n)))) ,(name n))))))
(run `(define ,(name 1) 1))
(run `(define-syntax quoted (syntax-rules () ((_) ',(name 2)))))
(run `(import (rename (only (scheme base) list) (list ,(name 3)))))
(churn)
(write (equal? (run `(,(name 3) ,(name 1) (quoted) last)) (list 1 (name 2) (name -9999))))
"#;
    let scratch = Scratch::with(&[("program.scm", program)]);
    scratch.hoist("build program.scm -o program").success();
    let outcome = scratch.shell("HOIST_MAX_MEMORY=32M ./program");
    assert_eq!(outcome.success(), "#t");
}

#[test]
fn running_out_is_an_error_that_loses_no_output() {
    let scratch = built();
    for (limit, name) in [
        ("export HOIST_MAX_MEMORY=64M", "HOIST_MAX_MEMORY sets"),
        ("ulimit -v 100000", "ulimit -v sets"),
        (
            "ulimit -d 100000; export HOIST_MAX_MEMORY=1G",
            "ulimit -d sets",
        ),
    ] {
        for (task, words) in [
            ("recursion", "stack overflow"),
            ("recursion", "in forever\n  ... the same call"),
            ("captures", "in capturing"),
            ("recursion", name),
            ("heap", "out of memory"),
            ("heap", name),
            ("symbols", "out of memory"),
            ("vector", "make-vector: out of memory"),
        ] {
            let outcome = scratch.shell(&format!("{limit}; ./program {task}"));
            outcome.assert_failure(70, words);
            assert_eq!(outcome.stdout, "start ");
        }
    }
}

#[test]
fn the_stack_grows_though_the_parent_had_blocked_its_signal() {
    let outcome = built().shell("env --block-signal=SEGV ./program deep");
    assert_eq!(outcome.success(), "start 50000000");
}

#[test]
fn the_environment_sets_the_collector_up() {
    let scratch = built();
    let statistics = scratch.shell("HOIST_GC_STATS=1 ./program hello");
    assert!(statistics.stderr.contains("gc: minor collections  0 in"));
    let mistake = scratch.shell("HOIST_MAX_MEMORY=lots ./program hello");
    mistake.assert_failure(70, "must be a size such as");
}
