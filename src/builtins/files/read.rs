//! The text of a data file as an array.

use super::cell::Numeral;
use super::counted;
use super::disk::DataFile;
use super::layout::{self, Line, Separator};
use crate::math::Budget;
use crate::syntax;
use crate::value::{Array, Fault, Outcome};

/// With the number of columns after it, the one line of a table that has no rows.
pub const NO_ROWS: &str = "// no rows; columns: ";

pub struct Table {
    pub array: Array,
    pub separator: Separator,
    pub decimal_mark: char,
    /// Where the file could have been read another way.
    pub notes: Vec<String>,
}

pub fn whole(file: &DataFile, budget: &Budget) -> Outcome<Table> {
    let reader = Reader { name: file.name, budget };
    let text = reader.decode(&file.read(usize::MAX, budget)?)?;
    let table = reader.table(&text)?;
    match layout::lines(&text).next() {
        Some(line) if table.array.is_empty() => Err(reader
            .fault(line, "there is no row of numbers, here or below")
            .with_help("a data file has a row of numbers on each line, perhaps under a header")),
        None if text.trim().is_empty() => Ok(Table { notes: vec![format!("{} is empty", file.name)], ..table }),
        _ => Ok(table),
    }
}

/// The first rows of a file, which show how to add to it, and the bytes that they came from.
pub fn opening(file: &DataFile, budget: &Budget) -> Outcome<(Table, Vec<u8>)> {
    let reader = Reader { name: file.name, budget };
    let mut wanted = 1 << 10;
    loop {
        let mut bytes = file.read(wanted, budget)?;
        let is_all = bytes.len() < wanted;
        if !is_all {
            let line_end = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
            let is_wide = bytes.contains(&0);
            bytes.truncate(if is_wide { line_end.next_multiple_of(2) } else { line_end });
        }
        match reader.decode(&bytes).and_then(|text| reader.table(&text)) {
            Ok(table) if is_all || !table.array.is_empty() => return Ok((table, bytes)),
            Err(fault) if is_all || !fault.is_catchable() => return Err(fault),
            _ => wanted = wanted.saturating_mul(8),
        }
    }
}

struct Reader<'a> {
    name: &'a str,
    budget: &'a Budget,
}

/// The first cell with each decimal mark, and whether any shows that its comma does not group thousands.
#[derive(Default)]
struct Marks<'a> {
    point: Option<(Line<'a>, &'a str)>,
    comma: Option<(Line<'a>, &'a str)>,
    comma_is_decimal: bool,
}

impl Reader<'_> {
    fn fault(&self, line: Line, cause: &str) -> Fault {
        Fault::new(format!("{}, line {}: {cause}", self.name, line.number))
    }

    fn decode(&self, bytes: &[u8]) -> Outcome<String> {
        syntax::decode(bytes).map_err(|cause| Fault::new(format!("cannot read {}: {cause}", self.name)))
    }

    fn table(&self, text: &str) -> Outcome<Table> {
        let text = layout::plain(text);
        let (mut rows, mut header) = (layout::lines(&text).peekable(), Vec::new());
        while let Some(line) = rows.next_if(|line| !line.is_numbers()) {
            self.budget.check()?;
            self.budget.allow_entries(header.len() as u128, size_of::<Line>())?;
            header.push(line);
        }
        let separator = Separator::of(rows.clone().take_while(|_| self.budget.check().is_ok()));
        let mut table = Table { array: Array::default(), separator, decimal_mark: '.', notes: Vec::new() };
        let Some(&first) = rows.peek() else {
            if let Some(&line) = header.iter().find(|line| line.words().next().is_some_and(is_number)) {
                self.refuse_unreadable(line, Separator::of([line].into_iter()))?;
            }
            let cols = text.trim().strip_prefix(NO_ROWS).and_then(|cols| cols.parse().ok()).unwrap_or(0_u32);
            return Ok(Table { array: Array::empty(cols as usize), ..table });
        };
        let width = first.cells(separator).count();
        self.check_header(&header, width, &mut table)?;
        if separator == Separator::Comma && width == 2 && !header.iter().any(|line| line.text.contains(',')) {
            self.check_pairs(rows.clone(), &mut table)?;
        }
        let (mut column, mut marks) = (Array::default(), Marks::default());
        for line in rows {
            let count = self.read_row(line, separator, &mut column, &mut marks)?;
            if count != width {
                let cause = format!("this row has {}, but line {} has {width}", counted(count, "number"), first.number);
                return Err(self.fault(line, &cause).with_help(match separator {
                    Separator::Comma => "rows must be equally long; with decimal commas, end each number with `;`",
                    _ => "rows must be equally long; a line that starts with `#` is skipped",
                }));
            }
        }
        table.array = Array::new(column.len() / width, width, column.entries().clone());
        table.decimal_mark = self.decimal_mark(&marks, separator)?;
        Ok(table)
    }

    /// Adds the cells of a row to `column`, and gives their number.
    fn read_row<'a>(
        &self,
        line: Line<'a>,
        separator: Separator,
        column: &mut Array,
        marks: &mut Marks<'a>,
    ) -> Outcome<usize> {
        if separator == Separator::Comma && line.mixes_commas() {
            return Err(self.doubtful_comma(line, line.text, "separate two numbers"));
        }
        let mut count = 0;
        for cell in line.cells(separator) {
            self.budget.check()?;
            let numeral = Numeral::scan(cell).ok_or_else(|| self.unreadable(line, cell))?;
            match numeral.decimal_mark() {
                Some(',') => {
                    marks.comma.get_or_insert((line, cell));
                    marks.comma_is_decimal |= !numeral.could_be_grouped();
                }
                Some(_) => drop(marks.point.get_or_insert((line, cell))),
                None => {}
            }
            let value = numeral.value(self.budget).map_err(|mut fault| {
                let place = self.fault(line, &format!("cannot read `{}`", shortened(cell)));
                fault.message = format!("{}: {}", place.message, fault.message);
                fault
            })?;
            column.push_rows(&value, self.budget)?;
            count += 1;
        }
        Ok(count)
    }

    /// A first row with a slip in it must not pass for a header.
    fn check_header(&self, header: &[Line], width: usize, table: &mut Table) -> Outcome<()> {
        // Whether the names of the columns are above.
        let mut is_headed = false;
        for &line in header {
            self.budget.check()?;
            let cells = || line.cells(table.separator);
            let numbers = cells().filter(|cell| is_number(cell)).count();
            let (fits, leads) = (cells().count() == width, cells().next().is_some_and(is_number));
            let no_words = cells().all(|cell| is_number(cell) || layout::stands_for_number(cell));
            let is_mostly_numbers = 2 * numbers > cells().count() && numbers + 1 >= width;
            if (fits && no_words && (numbers > 0 || width == 1)) || (is_mostly_numbers && (leads || is_headed)) {
                self.refuse_unreadable(line, table.separator)?;
            }
            is_headed |= fits && numbers == 0 && (table.separator != Separator::Blank || line.text.contains('\t'));
            if (leads || is_mostly_numbers || (fits && numbers > 0)) && table.notes.is_empty() {
                let cause = format!("`{}` is taken for a header and skipped", shortened(line.text));
                table.notes.push(self.fault(line, &cause).message.clone());
            }
        }
        Ok(())
    }

    /// Lines such as `1,5` are two columns, unless a zero after the comma suggests one column of decimals.
    fn check_pairs<'a>(&self, rows: impl Iterator<Item = Line<'a>>, table: &mut Table) -> Outcome<()> {
        let mut zero_led = None;
        for line in rows {
            self.budget.check()?;
            if Numeral::scan(line.text).is_none_or(|numeral| numeral.decimal_mark() != Some(',')) {
                return Ok(());
            }
            let leads_with_zero = line.text.contains(",0") && !line.text.ends_with(",0");
            zero_led = zero_led.or((leads_with_zero || line.text.starts_with("-0,")).then_some(line));
        }
        if let Some(line) = zero_led {
            return Err(self.doubtful_comma(line, line.text, "separate two numbers"));
        }
        let advice = "if they are decimal commas, end each line with `;`";
        table.notes.push(format!("the commas in {} are taken to separate two columns; {advice}", self.name));
        Ok(())
    }

    fn decimal_mark(&self, marks: &Marks, separator: Separator) -> Outcome<char> {
        let Some((line, cell)) = marks.comma else { return Ok('.') };
        if let Some((other, pointed)) = marks.point {
            let (cell, pointed) = (shortened(cell), shortened(pointed));
            let cause = format!("`{cell}` has a comma, but `{pointed}` on line {} has a point", other.number);
            return Err(self.fault(line, &cause).with_help("use one decimal mark, and none between thousands"));
        }
        if !marks.comma_is_decimal && separator != Separator::Semicolon {
            return Err(self.doubtful_comma(line, cell, "group thousands"));
        }
        Ok(',')
    }

    fn doubtful_comma(&self, line: Line, text: &str, other_use: &str) -> Fault {
        self.fault(line, &format!("a comma in `{}` could be a decimal comma, or {other_use}", shortened(text)))
            .with_help("write decimal points, or end each number with `;`; put nothing between thousands")
    }

    fn refuse_unreadable(&self, line: Line, separator: Separator) -> Outcome<()> {
        line.cells(separator).find(|cell| !is_number(cell)).map_or(Ok(()), |cell| Err(self.unreadable(line, cell)))
    }

    fn unreadable(&self, line: Line, cell: &str) -> Fault {
        if cell.is_empty() {
            return self.fault(line, "a cell is empty").with_help("write a number in every cell");
        }
        self.fault(line, &format!("`{}` is not a number", shortened(cell))).with_help(
            "numbers look like -12, 3/4, 0.5 or 1.5e-3, with nothing between thousands; \
             a line that starts with `#` is skipped",
        )
    }
}

fn is_number(cell: &str) -> bool {
    Numeral::scan(cell).is_some()
}

/// The start of a text, fit for a message.
fn shortened(text: &str) -> String {
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    text.chars().take(40).map(visible).chain(text.chars().nth(40).map(|_| '…')).collect()
}
