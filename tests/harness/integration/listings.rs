//! What `--emit` and `--only` show, and the names that procedures have there and in executables.

use crate::support::Scratch;

const PROGRAM: &str = r#"(import (scheme base) (scheme write))
(define count 0)
(define (make-adder n)
  (lambda (x)
    (set! count (+ count 1))
    (if (pair? x) (car '(first second)) (+ x n))))
(define (main key)
  (let loop ((key key))
    (case key ((0) 'a) ((1) "b") ((2) 2.5e300) ((3) (loop 7)) ((4) 'e) ((5) 'f) (else #f))))
(define (floor x) (let loop ((x x)) (if (pair? x) (cons (loop (car x)) (loop (cdr x))) x)))
(define (once x) (vector x (features)))
(raise (list make-adder main floor (once count)))
"#;

const STAGES: [&str; 5] = ["cps", "optimized", "closure", "clif", "asm"];

fn scratch() -> Scratch {
    Scratch::with(&[("main.scm", PROGRAM)])
}

/// The names of the functions that a listing defines.
fn functions(listing: &str) -> Vec<&str> {
    fn name(line: &str) -> Option<&str> {
        match line.trim_start().strip_prefix("function ") {
            Some(head) => head.trim_start_matches('%').split('(').next(),
            None => line
                .strip_suffix(':')
                .filter(|it| !it.starts_with([' ', '.']) && !it.starts_with("block")),
        }
    }
    listing.lines().filter_map(name).collect()
}

#[test]
fn a_procedure_has_one_name_everywhere() {
    let scratch = scratch();
    let names = [
        "make-adder",
        "make-adder/lambda",
        "main",
        "floor",
        "floor/loop",
    ];
    for stage in STAGES {
        let listing = scratch
            .hoist(&format!("build main.scm --emit {stage}"))
            .success();
        let found = functions(&listing);
        assert!(
            names.iter().all(|name| found.contains(name)),
            "{stage}: {found:?}"
        );
    }
    scratch.hoist("build -g main.scm").success();
    let symbols = scratch.shell("nm main").success();
    let debugging = scratch.shell("readelf --debug-dump=info main").success();
    for name in names {
        assert!(symbols.contains(&format!(" t {name}\n")), "{name}");
        assert!(debugging.contains(&format!(": {name}\n")), "{name}");
    }
}

#[test]
fn only_shows_a_procedure_with_its_inner_lambdas() {
    let scratch = scratch();
    let only = |stage, name| scratch.hoist(&format!("build main.scm --emit {stage} --only {name}"));
    for stage in STAGES {
        let both = only(stage, "make-adder").success();
        assert_eq!(
            functions(&both),
            ["make-adder", "make-adder/lambda"],
            "{stage}"
        );
        let inner = only(stage, "make-adder/lambda").success();
        assert_eq!(functions(&inner), ["make-adder/lambda"], "{stage}");
    }
    let expanded = only("expanded", "once").success();
    assert_eq!(
        expanded,
        "(define once (lambda (x) (vector x (features))))\n"
    );
    assert_eq!(
        functions(&only("cps", "loop").success()),
        ["main/loop", "floor/loop"]
    );

    let inlined = only("closure", "once").success();
    assert!(inlined.starts_with(";; once has been inlined"), "{inlined}");
    assert_eq!(functions(&inlined), ["top-level"]);
    let dump = scratch.hoist("build main.scm --emit obj --dump-after convert --only once");
    assert_eq!(functions(&dump.stderr), ["once"]);
    only("asm", "make-ader").assert_failure(1, "did you mean `make-adder`?");
}

#[test]
fn a_procedure_that_is_never_called_shows_its_code_or_why_it_has_none() {
    let listing = |rest: &str, flags: &str| {
        let source = format!("(define (double x) (* 2 x)) {rest}");
        let scratch = Scratch::with(&[("main.scm", &source)]);
        let command = format!("build main.scm --emit closure{flags}");
        scratch.hoist(&command).success()
    };
    for rest in ["(write double)", "(write (vector double))"] {
        assert!(listing(rest, " --only double").contains("fx*"), "{rest}");
    }
    assert!(listing("", " --only double").starts_with(";; double has no code: nothing calls it"));
    assert!(listing("", "").contains("end the program with `(raise NAME)`"));
}

#[test]
fn flonums_and_the_divisions_of_fixnums_are_instructions() {
    let source = "(import (scheme base) (srfi 141) (srfi 143) (srfi 144))
        (define (floats x y)
          (fl<? (flmax (flfloor x) (flceiling y)) (flmin (flround x) (fltruncate y))
                (flcopysign (flsqrt (flabs x)) (cond-expand (aarch64 (fl+* x y x)) (else y)))))
        (define (divisions n d)
          (let ((n (fxand n 255)) (d (fx- -1 (fxand d 255))))
            (fxxor (floor-quotient n d) (ceiling-quotient n d) (round-remainder n d)
                   (euclidean-quotient n d))))
        (raise (list floats divisions))";
    let scratch = Scratch::with(&[("main.scm", source)]);
    for (target, call) in [("x86_64", " call "), ("aarch64", " bl ")] {
        for name in ["floats", "divisions"] {
            let command = format!("build main.scm --emit asm --target {target} --only {name}");
            let listing = scratch.hoist(&command).success();
            let mut calls = listing.lines().filter(|line| line.contains(call));
            let is_refusal = |line: &str| {
                ["fail", "refuse", "collect"]
                    .iter()
                    .any(|it| line.contains(it))
            };
            assert!(calls.all(is_refusal), "{listing}");
        }
    }
}

#[test]
fn assembly_names_what_it_uses_under_the_source_lines() {
    let scratch = scratch();
    for target in ["x86_64", "aarch64"] {
        let command = format!("build main.scm --emit asm --target {target}");
        let listing = scratch.hoist(&command).success();
        for words in [
            "; main.scm:5  (set! count (+ count 1))\n",
            "; global count",
            "; pair tag",
            "; heap limit",
            "; return \"b\"",
            "; \"make-adder: expected 1 argument",
            " hoist_collect",
            ".long   .L",
        ] {
            assert!(
                listing.contains(words),
                "{target}: no `{words}` in\n{listing}"
            );
        }
    }
}

#[test]
fn assembly_is_what_the_object_file_holds() {
    let scratch = scratch();
    let listing = scratch
        .hoist("build main.scm --emit asm --only make-adder/lambda")
        .success();
    let dump = "hoist build main.scm --emit obj && objdump -d --no-show-raw-insn \
                --disassemble=make-adder/lambda main.o";
    let dump = scratch.shell(dump).success();
    // Disassemblers differ in their spelling, but not in where each instruction starts.
    let starts = |text: &str| {
        let words = text.lines().filter(|line| line.starts_with(' '));
        let words = words.filter_map(|line| line.split([' ', ':']).find(|word| !word.is_empty()));
        let starts: Vec<_> = words
            .filter_map(|word| u64::from_str_radix(word, 16).ok())
            .collect();
        starts
            .iter()
            .map(|start| start - starts[0])
            .collect::<Vec<_>>()
    };
    // Constants may follow the code, and objdump takes them for instructions.
    let code = listing
        .lines()
        .take_while(|it| !it.contains("  .long") && !it.contains("  .byte"));
    let code = starts(&code.collect::<Vec<_>>().join("\n"));
    assert!(code.len() > 30, "{listing}");
    assert_eq!(code, starts(&dump)[..code.len()]);
}
