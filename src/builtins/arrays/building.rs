//! Arrays made from others, or from a rule.

use super::{array, position, size};
use crate::builtins::Machine;
use crate::value::{Array, Entries, Fault, Outcome, Value};

pub fn stack(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let mut stacked = Array::default();
    for arg in args {
        stacked.push_rows(arg, machine.budget())?;
    }
    Ok(stacked.into())
}

pub fn augment(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let shape = |value: &Value| value.as_array().map_or((1, 1), |array| (array.rows(), array.cols()));
    let parts: Vec<&Value> = args.iter().filter(|arg| !arg.as_array().is_some_and(Array::is_empty)).collect();
    let cols = parts.iter().map(|part| shape(part).1).sum();
    let Some(rows) = parts.first().map(|part| shape(part).0) else {
        return Ok(Array::empty(args.iter().map(|arg| shape(arg).1).sum()).into());
    };
    if let Some(misfit) = parts.iter().find(|part| shape(part).0 != rows) {
        return Err(Fault::new(format!("cannot put {} beside {}", misfit.kind(), parts[0].kind()))
            .with_help("`augment` needs the same number of rows in each argument"));
    }
    let (mut part, mut first_col) = (0, 0);
    let joined = Array::try_from_fn(rows, cols, machine.budget(), |row, col| {
        if col == 0 {
            (part, first_col) = (0, 0);
        } else if col == first_col + shape(parts[part]).1 {
            (part, first_col) = (part + 1, col);
        }
        Ok(parts[part].as_array().map_or_else(|| parts[part].clone(), |array| array.at(row, col - first_col)))
    })?;
    Ok(joined.into())
}

pub fn submatrix(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let source = array("submatrix", &args[0])?;
    let row = |index| position(machine, "row", index, source.rows());
    let col = |index| position(machine, "column", index, source.cols());
    let (top, bottom, left, right) = (row(&args[1])?, row(&args[2])?, col(&args[3])?, col(&args[4])?);
    let towards = |from: usize, to: usize, steps: usize| if from <= to { from + steps } else { from - steps };
    let part = Array::try_from_fn(top.abs_diff(bottom) + 1, left.abs_diff(right) + 1, machine.budget(), |row, col| {
        Ok(source.at(towards(top, bottom, row), towards(left, right, col)))
    })?;
    Ok(part.into())
}

pub fn reverse(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let source = array("reverse", &args[0])?;
    let (rows, cols) = (source.rows(), source.cols());
    let reversed = Array::try_from_fn(rows, cols, machine.budget(), |row, col| {
        Ok(source.at(rows - 1 - row, if rows == 1 { cols - 1 - col } else { col }))
    })?;
    Ok(reversed.into())
}

pub fn identity(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let order = size("the size of a matrix", &args[0])?;
    let mut entries = vec![0; machine.budget().allow_entries((order as u128).pow(2), 1)?];
    entries.iter_mut().step_by(order + 1).for_each(|entry| *entry = 1);
    Ok(Array::new(order, order, Entries::Bytes(entries)).into())
}

pub fn diag(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let source = array("diag", &args[0])?;
    let result = if source.is_vector() {
        Array::try_from_fn(source.len(), source.len(), machine.budget(), |row, col| {
            Ok(if row == col { source.entry(row) } else { Value::Int(0) })
        })?
    } else if source.rows() == source.cols() {
        Array::column((0..source.rows()).map(|at| source.at(at, at)))
    } else {
        return Err(Fault::new(format!("`diag` needs a vector or a square matrix, not {}", args[0].kind())));
    };
    Ok(result.into())
}

pub fn matrix(machine: &mut dyn Machine, args: &[Value]) -> Outcome {
    let (rows, cols) = (size("the number of rows", &args[0])?, size("the number of columns", &args[1])?);
    let rule = &args[2];
    if !matches!(rule, Value::Function(_)) {
        return Err(Fault::new(format!("`matrix` needs a function to give the entries, not {}", rule.kind()))
            .with_help("define f(i, j) := … first, then write matrix(m, n, f)"));
    }
    let budget = machine.budget().clone();
    // With no entries to count, nothing else would bound the other side.
    budget.allow_entries(rows.max(cols) as u128, 0)?;
    Ok(Array::try_from_fn(rows, cols, &budget, |row, col| machine.call(rule, &[row.into(), col.into()]))?.into())
}
