//! The subcommands and flags, apart from those of linking.

use crate::support::{HELLO, Scratch, in_checkout, run};

const ECHO: &str = "(write (cdr (command-line))) (write (read)) (exit 7)";

#[test]
fn build_names_the_executable_after_the_program() {
    let scratch = Scratch::with(&[("src/hello.scm", HELLO)]);
    let built = scratch.hoist("build src/hello.scm");
    assert_eq!(built.stderr, "");
    assert_eq!(built.success(), "");
    assert_eq!(scratch.list("."), ["hello", "src"]);
    assert_eq!(scratch.execute("hello").success(), "hello\n");
}

#[test]
fn run_passes_on_arguments_input_and_status() {
    let scratch = Scratch::with(&[("echo.scm", ECHO)]);
    let mut command = scratch.hoist_command("run echo.scm -O1 -- -g --help two");
    let outcome = run(&mut command, b"(in put)");
    assert_eq!(outcome.stdout, r#"("-g" "--help" "two")(in put)"#);
    assert_eq!(outcome.status, 7);
    assert_eq!(scratch.list("."), ["echo.scm"]);
}

#[test]
fn a_script_gets_every_argument() {
    for interpreter in ["/usr/bin/env -S hoist run -O1", "/usr/bin/env hoist"] {
        let scratch = Scratch::with(&[("script", &format!("#!{interpreter}\n{ECHO}"))]);
        let outcome = scratch.shell("chmod +x script; echo 1 | ./script -g --help script");
        assert_eq!(outcome.stdout, r#"("-g" "--help" "script")1"#, "{outcome}");
        assert_eq!(outcome.status, 7);
    }
}

#[test]
fn a_program_may_come_from_a_pipe() {
    let outcome = Scratch::default().shell("echo '(display 5)' | hoist run /dev/stdin");
    assert_eq!(outcome.success(), "5");
}

#[test]
fn the_exit_status_tells_what_went_wrong() {
    let scratch = Scratch::with(&[
        ("open.scm", "(display 1"),
        ("dies.scm", "(display \"before\") (error \"boom\")"),
    ]);
    for command in ["build", "run", "check"] {
        let outcome = scratch.hoist(&format!("{command} open.scm"));
        outcome.assert_failure(1, "open.scm:1:1");
        outcome.assert_failure(1, "(display 1");
        let outcome = scratch.hoist(&format!("{command} absent.scm"));
        outcome.assert_failure(1, "absent.scm");
    }
    for (arguments, complaint) in [
        ("", "Usage"),
        ("build", "<FILE>"),
        ("biuld dies.scm", "build"),
        ("dies.scm", "hoist run dies.scm"),
        ("build dies.scm -O3", "possible values: 0, 1, 2"),
        ("build dies.scm --std r9rs", "r7rs-large"),
        ("build dies.scm --target mips", "aarch64"),
        ("build dies.scm --emit pdf", "optimized"),
        ("build dies.scm --disable-pass none", "--disable-pass"),
    ] {
        scratch.hoist(arguments).assert_failure(2, complaint);
    }
    let died = scratch.hoist("run dies.scm");
    died.assert_failure(70, "boom");
    assert_eq!(died.stdout, "before");
}

#[test]
fn check_builds_nothing() {
    let scratch = Scratch::with(&[("hello.scm", HELLO)]);
    let outcome = scratch.hoist("check hello.scm");
    assert_eq!(outcome.stderr, "");
    assert_eq!(outcome.success(), "");
    assert_eq!(scratch.list("."), ["hello.scm"]);
}

#[test]
fn libraries_are_sought_in_order() {
    let program = "(import (scheme write) (a b)) (display origin)";
    let scratch = Scratch::with(&[("beside/main.scm", program)]);
    // A built-in library comes before those of -A.
    scratch.write("last/scheme/write.sld", "(this is never read");
    for folder in ["last", "beside", "variable", "first"] {
        let library = format!(
            "(define-library (a b) (export origin) (import (scheme base))
               (begin (define origin '{folder})))"
        );
        scratch.write(&format!("{folder}/a/b.sld"), library);
        let mut command = scratch.hoist_command("run -I first -A last beside/main.scm");
        command.env("HOIST_LIBRARY_PATH", "absent::variable");
        assert_eq!(run(&mut command, b"").success(), folder);
    }
}

#[test]
fn features_and_standards_reach_the_program() {
    let program = "(write (list 'Name (cond-expand ((and one two) 'both) (else 'neither))))";
    let scratch = Scratch::with(&[("main.scm", program), ("old.scm", "(write 'Name)")]);
    assert_eq!(scratch.hoist("run main.scm").success(), "(Name neither)");
    assert_eq!(
        scratch.hoist("run -D one -Dtwo main.scm").success(),
        "(Name both)"
    );
    assert_eq!(scratch.hoist("run --std r4rs old.scm").success(), "name");
}

#[test]
fn an_unbound_name_may_be_allowed_until_it_is_reached() {
    let program = "(import (scheme write)) (display 1) (absent)";
    let scratch = Scratch::with(&[("main.scm", program)]);
    scratch.hoist("run main.scm").assert_failure(1, "absent");
    let allowed = scratch.hoist("run --allow-unbound main.scm");
    allowed.assert_failure(70, "warning");
    assert_eq!(allowed.stdout, "1");
}

#[test]
fn every_stage_shows_the_users_names_and_can_add_the_libraries() {
    let program = "(define (count-leaves tree)
                     (if (pair? tree) (+ (count-leaves (car tree)) (count-leaves (cdr tree))) 1))
                   (display (count-leaves (read)))";
    let scratch = Scratch::with(&[("main.scm", program)]);
    for stage in ["expanded", "cps", "optimized", "closure", "clif", "asm"] {
        let command = format!("build main.scm --emit {stage} --disable-pass peel");
        let own = scratch.hoist(&command).success();
        assert!(own.contains("count-leaves"), "{stage}: {own}");
        let all = scratch.hoist(&format!("{command} --emit-all")).success();
        assert!(all.len() > 2 * own.len(), "{stage}");
    }
    assert_eq!(scratch.list("."), ["main.scm"]);
    assert_eq!(
        scratch
            .hoist("build main.scm --emit cps -o listing")
            .success(),
        ""
    );
    assert!(
        String::from_utf8(scratch.read("listing"))
            .unwrap()
            .contains("count-leaves")
    );
}

#[test]
fn each_pass_can_be_timed_dumped_or_disabled() {
    let program = "(define (down-from n) (if (= n 0) '() (cons n (down-from (- n 1)))))
                   (display (map (lambda (n) (* n 1.5)) (down-from 3)))";
    let scratch = Scratch::with(&[("main.scm", program)]);
    let times = scratch.hoist("build main.scm --time-passes").stderr;
    for pass in hoist::pipeline::passes() {
        assert!(times.contains(pass), "{pass}: {times}");
        let dump = scratch.hoist(&format!("build main.scm --emit obj --dump-after {pass}"));
        dump.assert_failure(0, "down-from");
    }
    for pass in hoist::pipeline::optional_passes() {
        let outcome = scratch.hoist(&format!("run --verify --disable-pass {pass} main.scm"));
        assert_eq!(outcome.success(), "(4.5 3.0 1.5)", "{pass}");
    }
}

#[test]
fn messages_can_be_json() {
    let program = "(import (scheme base))\n(list \"é\" lenght)\n(absent)\n";
    let scratch = Scratch::with(&[("main.scm", program)]);
    let outcome = scratch.hoist("check --message-format json main.scm");
    let messages: Vec<serde_json::Value> = (outcome.stderr.lines())
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!((outcome.status, messages.len()), (1, 2), "{outcome}");
    let (first, place) = (&messages[0], &messages[0]["labels"][0]);
    assert_eq!(first["severity"], "error");
    assert!(
        first["rendered"]
            .as_str()
            .unwrap()
            .contains("main.scm:2:11")
    );
    assert_eq!(place["file"], "main.scm");
    let position = ["line", "column", "end_line", "end_column"].map(|key| place[key].clone());
    assert_eq!(position, [2, 11, 2, 17]);
}

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    let scratch = Scratch::with(&[("open.scm", "(")]);
    assert!(!scratch.hoist("check open.scm").stderr.contains('\x1b'));
    (scratch.hoist("check --color always open.scm")).assert_failure(1, "\x1b[");
}

#[test]
fn make_rebuilds_when_a_listed_source_changes() {
    let library = r#"(define-library (a) (export n) (import (scheme base)) (include "n $1.scm"))"#;
    let makefile =
        "main: main.scm\n\thoist build $< -I 'my lib' --depfile main.d\n-include main.d\n";
    let scratch = Scratch::with(&[
        ("main.scm", "(import (scheme write) (a)) (display n)"),
        ("my lib/a.sld", library),
        ("my lib/n $1.scm", "(define n 1)"),
        ("Makefile", makefile),
    ]);
    assert_eq!(scratch.shell("make -s && make -q && ./main").success(), "1");
    scratch.write("my lib/n $1.scm", "(define n 2)");
    let rebuilt = scratch.shell("touch -d '1 hour ago' main.scm main; make -s && ./main");
    assert_eq!(rebuilt.success(), "2");
}

#[test]
fn make_follows_sources_with_any_name() {
    let makefile = "main: main.scm\n\thoist build $< --emit expanded -o $@ --depfile main.d\n\
                    -include main.d\n";
    let names = [
        "a;b", "a|b", "a=b", "a%b", "a\\ b", "a\\", "a[1]", "a*b", "a:#b", "a\tb", "a\nb", "a&",
        "~root",
    ];
    for name in names {
        let program = format!("(include {name:?})");
        let files = [
            ("main.scm", &*program),
            (name, "1"),
            ("a1", ""),
            ("Makefile", makefile),
        ];
        let scratch = Scratch::with(&files);
        let make = |script| {
            let outcome = scratch.shell(&format!("{script} make -s && make -q && cat main"));
            assert_eq!(outcome.stderr, "", "{name}");
            outcome.success()
        };
        assert_eq!(make(""), "1\n", "{name}");
        scratch.write(name, "2");
        assert_eq!(
            make("touch -d '1 hour ago' main.scm a1 main;"),
            "2\n",
            "{name}"
        );
        std::fs::remove_file(scratch.path(name)).unwrap();
        assert_eq!(make("echo 3 >main.scm;"), "3\n", "{name}");
    }
}

#[test]
fn the_built_in_library_can_be_replaced() {
    let scratch = Scratch::with(&[("main.scm", "(import (extra)) answer")]);
    let library = in_checkout("runtime/lib");
    run(scratch.command("cp").arg("-r").arg(library).arg("lib"), b"").success();
    let extra = "(define-library (extra) (export answer) (import (hoist builtin))
                   (begin (define answer 42)))";
    scratch.write("lib/extra.sld", extra);
    scratch.hoist("check main.scm").assert_failure(1, "extra");
    let outcome = scratch.shell("HOIST_BUILTIN_DIR=lib hoist check main.scm");
    assert_eq!(outcome.success(), "");
}

#[test]
fn completions_and_man_pages_cover_the_flags() {
    let scratch = Scratch::default();
    for shell in ["bash", "zsh", "fish"] {
        let script = scratch.hoist(&format!("completions {shell}")).success();
        assert!(script.contains("allow-unbound"), "{shell}");
    }
    scratch.hoist("man pages").success();
    assert!(scratch.read("pages/hoist.1").starts_with(b"."));
    assert!(
        String::from_utf8(scratch.read("pages/hoist-build.1"))
            .unwrap()
            .contains("depfile")
    );
}
