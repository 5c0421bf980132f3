//! The library, as a host program uses it.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::mpsc;
use std::time::Duration;

use diophant::{BigInt, Engine, Error, ErrorKind, Limits, OutputKind, Value};

const FOREVER: &str = "k := 0\nwhile 1\n    k := mod(k + 1, 7)";

#[track_caller]
fn kind<T: std::fmt::Debug>(result: Result<T, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

fn limited(change: impl FnOnce(&mut Limits)) -> Engine {
    let (mut engine, mut limits) = (Engine::new(), Limits::default());
    change(&mut limits);
    engine.set_limits(limits);
    engine
}

#[test]
fn plain_types_go_in_and_come_out() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.set("n", u128::MAX)?;
    engine.set("v", [1.5, 2.5])?;
    engine.set("M", vec![vec![1, 2], vec![3, 4]])?;
    engine.set("name", "η")?;
    assert_eq!(engine.eval::<BigInt>("n + 1")?, BigInt::from(1) << 128);
    assert_eq!(engine.eval::<f64>("v[1]")?, 2.5);
    assert_eq!(engine.eval::<Vec<Vec<i64>>>("M^2")?, [[7, 10], [15, 22]]);
    assert_eq!(engine.get::<String>("name")?, "η");
    assert_eq!(engine.call::<Vec<u8>>("primes", (10, 20))?, [11, 13, 17, 19]);
    assert_eq!(engine.call::<u32>("gcd", vec![12, 18, 27])?, 3);
    assert_eq!(engine.eval::<Vec<Vec<u8>>>("factor(8)")?, [[2, 3]]);
    assert!(engine.eval::<bool>("isprime(2^61 - 1)")?);
    Ok(())
}

#[test]
fn other_values_stay_exact_and_can_move_between_engines() -> Result<(), Error> {
    let golden: Value = Engine::new().eval("(1 + √5)/2")?;
    let mut other = Engine::new();
    other.set("g", &golden)?;
    other.run("g^2 → g + 1")?;
    assert_eq!(other.eval::<Value>(&golden.to_string())?, golden);
    assert_eq!((golden.shape(), other.eval::<Value>("[g, 1]")?.shape()), (None, Some((1, 2))));
    Ok(())
}

#[test]
fn nothing_is_rounded_or_cut_to_fit() {
    let mut engine = Engine::new();
    assert_eq!(kind(engine.eval::<u8>("256")), ErrorKind::Conversion);
    assert_eq!(kind(engine.eval::<i64>("7/2")), ErrorKind::Conversion);
    assert_eq!(kind(engine.eval::<f64>("10^400")), ErrorKind::Conversion);
    assert_eq!(kind(engine.eval::<Vec<i64>>("[1, 2; 3, 4]")), ErrorKind::Conversion);
    assert_eq!(kind(engine.eval::<i64>("x := 1")), ErrorKind::Conversion);
    assert_eq!(kind(engine.set("x", f64::NAN)), ErrorKind::Conversion);
    assert_eq!(kind(engine.set("x", vec![vec![1], vec![2, 3]])), ErrorKind::Conversion);
}

#[test]
fn errors_have_a_kind_and_a_place() {
    let mut engine = Engine::new();
    assert_eq!(kind(engine.run("1 +* 2")), ErrorKind::Syntax);
    assert_eq!(kind(engine.get::<i64>("missing")), ErrorKind::Runtime);
    assert_eq!(kind(engine.call::<i64>("missing", ())), ErrorKind::Runtime);
    let text = "# η\nhalf(η) := 1/η";
    engine.run(text).unwrap();
    let error = engine.eval::<i64>("half(0)").unwrap_err();
    let place = error.location().unwrap();
    assert_eq!((place.source.as_str(), place.line, place.column, &text[place.span.clone()]), ("text 2", 2, 12, "1/η"));
    assert!(error.to_string().starts_with("text 2:2:12: ") && error.report().contains("`half` was called"));
}

#[test]
fn a_call_from_the_host_is_not_blamed_on_any_text() {
    let mut engine = Engine::new();
    engine.run("innocent := 1\nhalf(x) := 1/x").unwrap();
    assert_eq!(engine.call::<i64>("mod", (1, 0)).unwrap_err().location(), None);
    for error in [engine.call::<i64>("half", (0,)), engine.call("half", (1, 2))].map(Result::unwrap_err) {
        assert!(!error.report().contains("innocent"), "{}", error.report());
    }
}

#[test]
fn a_false_claim_fails_the_run_once_it_has_ended() {
    let mut engine = Engine::new();
    let error = engine.run("σ(6) = 13; later := 1").unwrap_err();
    assert!(error.kind() == ErrorKind::FalseClaim && error.message().contains("12"), "{error}");
    assert_eq!(engine.get::<i64>("later").unwrap(), 1);
}

#[test]
fn closures_are_functions_whose_calls_keep_their_order() -> Result<(), Error> {
    let mut engine = Engine::new();
    let counter = AtomicI64::new(0);
    engine.register("ticket", move || counter.fetch_add(1, Relaxed) + 1);
    engine.register("parse", |text: String, radix: u32| i64::from_str_radix(&text, radix));
    assert_eq!(engine.eval::<i64>("count(k ∈ 1..20000, ticket() = k)")?, 20_000);
    assert_eq!(engine.eval::<i64>("parse(\"ff\", 16) + (1 on error parse(\"z\", 2))")?, 256);
    for wrong in ["parse(1, 2)", "parse(\"1\", 99)", "parse(\"1\")"] {
        let error = engine.run(wrong).unwrap_err();
        assert!(error.message().contains("parse") && error.location().is_some(), "{error}");
    }
    Ok(())
}

#[test]
fn output_goes_to_the_host() {
    let (mut engine, (sender, outputs)) = (Engine::new(), mpsc::channel());
    engine.on_output(move |output| sender.send((output.kind, output.text, output.value.is_some())).unwrap());
    engine.run("print(\"hi\"); 2^5 =; 1 = 1").unwrap();
    let expected = [
        (OutputKind::Printed, "hi\n", false),
        (OutputKind::Shown, "2^5 = 32\n", true),
        (OutputKind::TrueClaim, "✓ 1 = 1\n", true),
    ];
    assert_eq!(
        outputs.try_iter().collect::<Vec<_>>(),
        expected.map(|(kind, text, valued)| (kind, text.to_owned(), valued))
    );
}

#[test]
fn files_are_touched_only_once_the_host_allows_it() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("other.mcd"), "x := 3").unwrap();
    let mut engine = Engine::new();
    for statement in
        ["WRITEPRN(\"@out.prn\", [1])", "APPENDPRN(\"@out.prn\", [1])", "READPRN(\"@other.mcd\")", "use \"@other.mcd\""]
    {
        assert_eq!(
            kind(engine.run(&statement.replace('@', &format!("{}/", folder.path().display())))),
            ErrorKind::Runtime
        );
    }
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    engine.allow_files(folder.path());
    engine.run("use \"other.mcd\"; WRITEPRN(\"out.prn\", [x])").unwrap();
    assert_eq!(std::fs::read_to_string(folder.path().join("out.prn")).unwrap().trim(), "3");
}

#[test]
fn each_limit_has_its_error_and_binds_one_engine_only() {
    let mut small = limited(|limits| (limits.number_bits, limits.array_entries, limits.call_depth) = (1000, 100, 10));
    let sheets = ["2^2000", "v[200] := 1", "f(n) := if(n = 0, 0, 1 + f(n - 1)); f(20)"];
    assert_eq!(
        sheets.map(|sheet| kind(small.run(sheet))),
        [ErrorKind::TooLarge, ErrorKind::TooLarge, ErrorKind::CallDepth]
    );
    Engine::new().run(&sheets.join("\n")).unwrap();
    assert_eq!(kind(limited(|limits| limits.memory = 50 << 20).run("v[10^8] := 1000")), ErrorKind::OutOfMemory);
    let mut brief = limited(|limits| limits.time = Some(Duration::from_millis(50)));
    assert_eq!(kind(brief.run(FOREVER)), ErrorKind::Timeout);
    brief.set_limits(Limits::default());
    assert!(brief.eval::<bool>("k < 7").unwrap());
}

#[test]
fn another_thread_can_interrupt_and_the_definitions_stay() {
    let (mut engine, (started, is_running)) = (Engine::new(), mpsc::channel());
    let interrupter = engine.interrupter();
    interrupter.interrupt();
    engine.run("x := 5").unwrap();
    engine.register("started", move || started.send(()));
    let worker = std::thread::spawn(move || (engine.run(&format!("started()\n{FOREVER}")), engine));
    is_running.recv().unwrap();
    interrupter.interrupt();
    let (result, mut engine) = worker.join().unwrap();
    assert_eq!((kind(result), engine.eval::<i64>("x + 1").unwrap()), (ErrorKind::Interrupted, 6));
}
