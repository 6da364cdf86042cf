;;; SRFI 115, under both of its names.
(import (scheme base) (scheme regex) (only (srfi 14) char-set) (srfi 115) (check))

(define (parts match) (and match (regexp-match->list match)))
(define (found sre text . range) (parts (apply regexp-search sre text range)))
(define (whole sre text) (parts (regexp-matches sre text)))

(check (list (regexp? (rx "a" (* ,"b"))) (regexp? "a") (regexp-match? (regexp-search "a" "a")))
       '(#t #f #t))
(check (found (regexp "ab" 'ci) "xAB") '("AB"))
(check (regexp->sre (regexp '(+ "a"))) '(+ "a"))
(check (char-set->sre (char-set #\a #\b #\c #\x)) '(/ "acxx"))
(check (map valid-sre?
            `((: "a" (* num)) (/ "a") (** 2 1 "a") (= x "a") (~ "ab") unknown (backref 1) (-)
              ,(make-ring ': "a") (= 1000 (= 1000 "a")) 5))
       '(#t #f #f #f #f #f #f #f #f #f #f))

;;; The leftmost match is the longest, unless something is not greedy.
(check (found '(or "a" "ab" "bcd") "xabcd") '("ab"))
(check (found '(or "abcd" "bc") "abcd") '("abcd"))
(check (found '(: "<" ($ (*? any)) ">") "<a><b>") '("<a>" "a"))
(check (whole '(: ($ (**? 1 3 "a")) ($ (?? "a")) ($ (* "a"))) "aaa") '("aaa" "a" "" "aa"))
(check (whole '(: ($ (* ($ (or "ab" "c")))) (? ($ "x"))) "abc") '("abc" "abc" "c" #f))
(check (map (lambda (text) (regexp-matches? '(: (= 2 "a") (** 1 2 "b") (>= 1 "c")) text))
            '("aabc" "aabbcc" "abc" "aabbbc" "aab"))
       '(#t #t #f #f #f))
(check (found '(: bos "b" eos) "abc" 1 2) '("b"))

(define match (regexp-search '(: (or (-> n "a") (-> n "b")) (w/nocapture ($ "c")) ($ "d")) "xbcd"))
(check (list (regexp-match-count match) (regexp-match-submatch match 'n)
             (regexp-match-submatch match 1)
             (regexp-match-submatch-start match 3) (regexp-match-submatch-end match 0))
       '(3 "b" #f 3 4))
(check-error (regexp-match-submatch match 4))
(check-error (regexp-search "a" "a" 2))

;;; Sets
(check (regexp-extract '(+ (- (/ "az") ("aeiou"))) "strength") '("str" "ngth"))
(check (regexp-extract `(+ (& alpha (~ upper ,(char-set #\é)))) "Ελλάéb") '("λλά" "b"))
(check (regexp-extract '(w/ascii (+ alnum)) "aé1") '("a" "1"))
(check (found '(w/nocase "σ" (/ "AC") (w/case "d")) "ΣaDςbd") '("ςbd"))
(check (found '(w/nocase (~ ("Aab"))) "B") #f)
(check (whole '(: punct symbol space cntrl xdigit graph print nonl title) "!+ \x1;fa aǅ")
       '("!+ \x1;fa aǅ"))

;;; Boundaries
(check (regexp-extract '(: bol (+ nonl) eol) "a\r\nbc\rd\n") '("a" "bc" "d"))
(check (regexp-extract 'word "to_be, é2") '("to_be" "é2"))
(check (regexp-extract '(word+ (/ "az")) "ab c1 d") '("ab" "d"))
(check (regexp-replace-all '(: nwb "a") "a ba" "-") "a b-")
(check (map string-length
            (regexp-extract 'grapheme "e\x301;\r\n\x1112;\x1161;\x11ab;🇫🇷🇩🇪👩\x200d;💻"))
       '(2 2 3 2 2 3))
(check (regexp-extract '(: (look-behind "$") (+ num) (neg-look-ahead (or num "%"))) "$12% 3 $45")
       '("45"))
(check (found '(: (neg-look-behind "a") ($ "b") (look-ahead (* "b") "c")) "abbc") '("b" "b"))
(check (found '(: ($ word) " " (backref 1) eow) "a the then then") '("then then" "then"))
(check (found '(w/nocase (-> x alpha) (* (* "-")) (look-ahead (backref x))) "ab--B") '("b--" "b"))

;;; Many matches
(check (regexp-fold 'word (lambda (i match text all) (cons i all)) '() "a bc d."
                    (lambda (i match text all) (cons i all)))
       '(6 4 1 0))
(check (regexp-split '(",;") "a,,b,") '("a" "" "b" ""))
(check (regexp-split '(* num) "ab12c") '("ab" "c"))
(check (map (lambda (text) (regexp-partition '(+ num) text)) '("" "1a2" "a"))
       '(("") ("" "1" "a" "2") ("a")))
(check (map (lambda (count) (regexp-replace " " "a b c" "_" 0 #f count)) '(0 1 2))
       '("a_b c" "a b_c" "a b c"))
(check (regexp-replace '(: ($ alpha) (-> n num)) "<a1>" '(n 1 post pre)) "<1a><>")
(check (regexp-replace-all 'eol "a\nb" "!") "a!\nb!")
(check (regexp-replace-all '(* num) "xa1" "-" 1) "-a-")

;;; A long text is sifted for what every match has.
(define log
  (string-append "id=1 " (make-string 4000 #\x) "\nid=\n7 id=x\nan id=42 id=5\n"
                 (make-string 20 #\i) "d=6 \x212a;ey ЖУК жук PUT 12ms GET /a 3ms i"))
(check (regexp-extract '(: (? "an ") "id=" (+ num)) log) '("id=1" "an id=42" "id=5" "id=6"))
(check (regexp-extract '(: "id=" (* space) num) log 5) '("id=\n7" "id=4" "id=5" "id=6"))
(check (map (lambda (end) (regexp-extract "ET" log 0 (- (string-length log) end))) '(9 10))
       '(("ET") ()))
(check (regexp-extract '(w/nocase (or "key" "жук")) log) '("\x212a;ey" "ЖУК" "жук"))
(check (regexp-extract '(: (or "GET" "PUT") (*? nonl) "ms") log) '("PUT 12ms" "GET /a 3ms"))
(check (regexp-extract '(: bow (+ num) "ms") log) '("12ms" "3ms"))
(check (found '(: (+ (~ space)) " i" eos) log) '("3ms i"))
(check (cond-expand ((and regexp-non-greedy regexp-unicode regexp-look-around regexp-backrefs) #t))
       #t)

;;; What would take a backtracking matcher for ever
(define many (make-string 200 #\a))
(check (found '(: (* (* "a")) "b") many) #f)
(check (cadr (found '(or (: (* (or "a" "aa")) "b") ($ (* "a"))) many)) many)

(check-report)
