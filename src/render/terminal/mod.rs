//! Results, errors and help as text for a terminal.
