;;; The names of RRRS that later reports dropped.
(export |-1+| |1+| <=? <? =? >=? >? append! last-pair string-equal?)
