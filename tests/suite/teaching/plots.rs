use std::fs;

use crate::support::{fails, passes, run_in};

/// The bytes of the file `name` after a run in a folder that holds `worksheet` as `sheet.mcd`.
fn written(worksheet: &str, args: &[&str], name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("sheet.mcd"), worksheet).unwrap();
    let run = run_in(folder.path(), args);
    assert_eq!(run.status, 0, "{}", run.stderr);
    fs::read(folder.path().join(name)).unwrap()
}

fn svg(arguments: &str) -> String {
    String::from_utf8(written(&format!("plot({arguments}, \"p.svg\")"), &["sheet.mcd"], "p.svg")).unwrap()
}

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap().trim().to_owned()).collect()
}

#[test]
fn a_point_stands_at_its_ticks() {
    let output = passes("plot([0; 10; 20], [0; 100; 40])");
    let line = |start: &str| output.lines().find(|line| line.trim_start().starts_with(start)).unwrap();
    let places =
        |line: &str, sign| line.chars().enumerate().filter(|(_, c)| *c == sign).map(|(at, _)| at).collect::<Vec<_>>();
    let ticks = places(line("└"), '┬');
    assert_eq!(["0 ┤", "100 ┤", "40 ┤"].map(|row| places(line(row), '•')), [0, 5, 10].map(|at| vec![ticks[at]]));
}

#[test]
fn binders_arrays_and_range_variables_draw_alike() {
    let draw = |arguments: &str| {
        passes(&format!("k := 1..9\nv := table(n ∈ k, n^2)\nORIGIN := 1\nplot({arguments}, \"x: x\", \"y: y\")"))
    };
    let expected = draw("n ∈ 1..9, n^2");
    for arguments in ["v", "vᵀ", "1..9, v", "k, k^2", "k^2", "k, v", "augment(1..9, v)", "n ∈ 1..9, v[n]"] {
        assert_eq!(draw(arguments), expected, "{arguments}");
    }
}

#[test]
fn series_have_a_legend_and_text_stays_text() {
    assert_eq!(passes("plot(n ∈ 1..9, n, n^2)"), passes("plot(n ∈ 1..9, [n, n^2])"));
    let found = texts(&svg("n ∈ 1..50, [σ(n), φ(n)], \"lines\", \"<b> & </svg>\", \"y: size\""));
    assert!(
        ["σ(n)", "φ(n)", "n", "size", "<b> & </svg>"].iter().all(|text| found.contains(&text.to_string())),
        "{found:?}"
    );
}

#[test]
fn scales_take_numbers_of_any_size() {
    // 1000! has 2568 digits.
    assert!(texts(&svg("n ∈ 1..1000, n!, \"log y\"")).contains(&"10²⁵⁰⁰".to_owned()));
    assert!(texts(&svg("n ∈ 1..9, 10^400 + n")).contains(&"8".to_owned()));
    assert!(passes("plot(n ∈ -2..9, n, \"log y\")").contains("3 points are left out"));
    for arguments in [
        "[5]",
        "[0; 0]",
        "[1; 1], \"log\"",
        "[1.0e-290; 2.0e-290]",
        "[-1.0e299; 1.0e299]",
        "[0.1; 0.1 + 2.0e-17]",
        "[1; ∞; 3], \"lines\"",
    ] {
        assert!(passes(&format!("plot({arguments})")).contains('┤'), "{arguments}");
    }
}

#[test]
fn many_points_stay_small_and_keep_their_spike() {
    let picture = svg("n ∈ 1..200000, if(n = 77777, 1000, mod(n, 2)), \"lines\"");
    assert!(picture.len() < 100_000 && texts(&picture).contains(&"1000".to_owned()));
    assert!(passes("plot(n ∈ 1..200000, n = 77777)").lines().nth(1).unwrap().chars().any(|c| ('⠁'..='⣿').contains(&c)));
    assert!(svg("n ∈ 1..100000, rnd(1)").len() < 400_000);
}

#[test]
fn a_png_holds_the_colour_of_each_series() {
    let bytes = written("plot(n ∈ 1..9, [n, n^2], \"p.png\")", &["sheet.mcd"], "p.png");
    let mut reader = png::Decoder::new(std::io::Cursor::new(bytes)).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut pixels).unwrap();
    for colour in [[0, 114, 178], [213, 94, 0]] {
        assert!(pixels.chunks(3).filter(|pixel| **pixel == colour).count() > 500);
    }
}

#[test]
fn exports_hold_pictures_and_tables() {
    let worksheet = "f(x) := x\nplot(n ∈ 1..9, n, \"<script>\")\ntrace(f(f(\"<script>\")))";
    for (name, marks) in [
        ("o.html", ["<svg", "<table"]),
        ("o.tex", ["{tikzpicture}", "{tabular}"]),
        ("o.md", ["data:image/svg", "| depth |"]),
    ] {
        let page = String::from_utf8(written(worksheet, &["export", "sheet.mcd", "-o", name], name)).unwrap();
        assert!(marks.iter().all(|mark| page.contains(mark)), "{name}");
        assert!(name != "o.html" || !page.contains("<script>"));
    }
}

#[test]
fn misuse_is_explained() {
    fails("plot(n ∈ 1..∞, n)", 1, &["a range that ends"]);
    fails("plot(n ∈ 1..9, n/10^400)", 1, &["\"log y\""]);
    fails("plot(η)", 1, &["plot(n ∈ 1..100, η(n))"]);
    fails("plot(1..3, 1..4)", 1, &["3 values", "has 4"]);
    fails("plot(n ∈ 1..0, n)", 1, &["nothing to plot"]);
    fails("plot(n ∈ 1..999, n!)", 1, &["\"log y\""]);
    fails("plot(n ∈ -1..1, √n)", 1, &["real numbers", "Re"]);
    fails("plot(n ∈ 1..3, n, 2)", 1, &["[f(n), g(n)]"]);
    fails("plot(n ∈ 1..3, [n; n])", 1, &["with commas"]);
    fails("plot(1..3, \"ponits\")", 1, &["did you mean \"points\""]);
    fails("plot(1..3, \"p.pdf\")", 1, &[".svg or .png"]);
    fails("plot(1..3, \"no such folder/p.svg\")", 1, &["no such folder/p.svg"]);
}

#[test]
fn print_draws_a_plot_or_a_working_from_inside_a_loop() {
    let each = |k| passes(&format!("k := {k}; print(k); plot(n ∈ 1..5, n^k); steps(gcd(k, 12))"));
    let looped = passes("for k ∈ [2, 9]\n    print(k, plot(n ∈ 1..5, n^k), steps(gcd(k, 12)))");
    assert_eq!(looped, each(2) + &each(9));
}
