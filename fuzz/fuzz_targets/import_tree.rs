//! Well-formed XML of Mathcad's elements in any arrangement, which mutated bytes seldom give.
#![no_main]

const BRANCHES: &str = "apply apply apply apply define globalDefine localDefine function boundVars sequence parens \
    program ifThen otherwise if test then elseif alsoif else for while return tryCatch range lambda bounds eval result \
    unitOverride symEval command symResult complex provenance matrix";
const EMPTY: &str = "plus minus mult div pow neg sqrt nthRoot absval factorial transpose indexer matcol matrow equal \
    lessThan and not xor summation product vectorize scale percent placeholder break continue";
const NAMES: &str = "x y f i e T in ORIGIN Given if root rows solve float a.b m";
const NUMBERS: &str = "0 1 2 -1 .5 1E+307 5E-324";

libfuzzer_sys::fuzz_target!(|choices: &[u8]| {
    let (mut xml, mut open) = (String::from("<worksheet><regions>"), Vec::new());
    for pair in choices.chunks_exact(2) {
        let pick = |words: &'static str| words.split(' ').cycle().nth(pair[1].into()).unwrap_or_default();
        if open.is_empty() {
            xml += "<math>";
            open.push("math");
        }
        xml += &match pair[0] % 8 {
            0 | 1 => {
                open.push(pick(BRANCHES));
                format!(r#"<{} rows="{}" cols="{}">"#, pick(BRANCHES), pair[0] >> 6, pair[0] >> 4 & 3)
            }
            2 => format!("<{}/>", pick(EMPTY)),
            3 => format!("<id>{}</id>", pick(NAMES)),
            4 => format!("<real>{}</real>", pick(NUMBERS)),
            5 => format!("<{0}>{1}</{0}>", pick("str imag id"), char::from(pair[1])).replace("><<", ">&lt;<"),
            _ => format!("</{}>", open.pop().unwrap_or_default()),
        };
    }
    xml.extend(open.iter().rev().map(|name| format!("</{name}>")));
    diophant_fuzz::check_import((xml + "</regions></worksheet>").as_bytes());
});
