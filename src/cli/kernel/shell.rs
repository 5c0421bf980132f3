//! The requests that need the session, answered one at a time.

use std::sync::mpsc::Receiver;

use serde_json::{Value as Json, json};

use super::cell::Cell;
use super::wire::{Channel, Message, Outbox, PROTOCOL_VERSION};
use crate::cli::{assist, console};
use crate::math::Stop;
use crate::render::terminal::{Look, Renderer};
use crate::syntax::{self, Completeness};
use crate::value::{Fault, FaultKind};
use crate::worksheet::Session;

pub struct Shell {
    session: Session,
    queue: Receiver<Message>,
    outbox: Outbox,
    execution_count: u64,
}

pub fn kernel_info() -> Json {
    let version = env!("CARGO_PKG_VERSION");
    json!({
        "status": "ok",
        "protocol_version": PROTOCOL_VERSION,
        "implementation": "diophant",
        "implementation_version": version,
        "language_info": { "name": "diophant", "version": version, "mimetype": "text/x-diophant", "file_extension": ".mcd" },
        "banner": format!("Diophant {version}. ?name explains a name, and Tab turns \\eta into η."),
        "help_links": [],
    })
}

pub fn unsupported(request: &Message) -> Json {
    let cause = format!("this kernel does not answer {}", request.kind());
    json!({ "status": "error", "ename": "Unsupported", "evalue": cause, "traceback": [] })
}

impl Shell {
    pub fn new(session: Session, queue: Receiver<Message>, outbox: Outbox) -> Shell {
        Shell { session, queue, outbox, execution_count: 0 }
    }

    pub fn serve(mut self) {
        while let Ok(request) = self.queue.recv() {
            for waiting in self.handle(&request, false) {
                self.handle(&waiting, true);
            }
        }
    }

    /// Answers a request. After a cell that failed, it gives the requests that were waiting, whose cells must not run.
    fn handle(&mut self, request: &Message, skips_cells: bool) -> Vec<Message> {
        // An interrupt that came while nothing ran is not meant for this request.
        self.session.budget().resume();
        self.outbox.send(Channel::Broadcast, request.status("busy"));
        let code = request.content["code"].as_str().unwrap_or_default();
        let cursor = byte_offset(code, &request.content["cursor_pos"]);
        let content = match request.kind() {
            "execute_request" if skips_cells => json!({ "status": "aborted", "execution_count": self.execution_count }),
            "execute_request" => self.execute(request, code),
            "complete_request" => self.complete(&code[..cursor]),
            "inspect_request" => self.inspect(assist::name_at(code, cursor)),
            "is_complete_request" => is_complete(code),
            "history_request" => json!({ "status": "ok", "history": [] }),
            "comm_info_request" => json!({ "status": "ok", "comms": {} }),
            _ => unsupported(request),
        };
        let has_failed = request.kind() == "execute_request" && content["status"] == "error";
        let stops = has_failed && request.content["stop_on_error"] != false && request.content["silent"] != true;
        let waiting = if stops { self.queue.try_iter().collect() } else { Vec::new() };
        if request.kind().ends_with("_request") {
            self.outbox.send(Channel::Shell, request.reply(content));
        }
        self.outbox.send(Channel::Broadcast, request.status("idle"));
        waiting
    }

    fn execute(&mut self, request: &Message, code: &str) -> Json {
        let is_silent = request.content["silent"] == true;
        self.execution_count += u64::from(!is_silent && request.content["store_history"] != false);
        let count = self.execution_count;
        let mut reply = json!({ "status": "ok", "payload": [], "user_expressions": {} });
        let mut cell = Cell::new(request, code, count, (!is_silent).then_some(&self.outbox), self.renderer());
        cell.publish("execute_input", json!({ "code": code, "execution_count": count }));
        if let Some(name) = assist::question(code) {
            let answer = assist::answer(name, &self.session, &self.renderer());
            reply["payload"] = json!([{ "source": "page", "data": { "text/plain": answer }, "start": 0 }]);
        } else {
            let outcome = self.session.run(&format!("cell {count}"), code, None, &mut cell);
            cell.finish();
            if let Err(fault) = outcome {
                reply = self.error(fault);
                cell.publish("error", reply.clone());
                reply["status"] = "error".into();
            }
        }
        reply["execution_count"] = count.into();
        reply
    }

    fn error(&self, fault: Fault) -> Json {
        let name = match fault.kind {
            FaultKind::Syntax => "SyntaxError",
            FaultKind::Runtime => "RuntimeError",
            FaultKind::Stopped(Stop::Interrupt) => "Interrupted",
            FaultKind::TooLarge | FaultKind::Depth | FaultKind::Stopped(_) => "LimitReached",
        };
        let fault = console::with_flag_help(fault, &self.session);
        let mut renderer = self.renderer();
        renderer.look.color = true;
        json!({ "ename": name, "evalue": fault.message, "traceback": renderer.error(&fault).lines().collect::<Vec<_>>() })
    }

    fn complete(&self, before: &str) -> Json {
        let (start, suggestions) = assist::complete(before, &assist::vocabulary(&self.session));
        json!({
            "status": "ok",
            "matches": suggestions.into_iter().map(|suggestion| suggestion.text).collect::<Vec<_>>(),
            "cursor_start": before[..start].chars().count(),
            "cursor_end": before.chars().count(),
            "metadata": {},
        })
    }

    fn inspect(&self, name: &str) -> Json {
        let help = assist::describe(name, &self.session, &self.renderer());
        let data = help.as_ref().map_or(json!({}), |help| json!({ "text/plain": help }));
        json!({ "status": "ok", "found": help.is_some(), "data": data, "metadata": {} })
    }

    fn renderer(&self) -> Renderer {
        Renderer::new(&self.session, Look { brief: true, ..Look::PLAIN })
    }
}

fn is_complete(code: &str) -> Json {
    match assist::completeness(code) {
        Completeness::Open { indent } => json!({ "status": "incomplete", "indent": " ".repeat(indent) }),
        _ if assist::question(code).is_none() && syntax::parse(code, 0).is_err() => json!({ "status": "invalid" }),
        _ => json!({ "status": "complete" }),
    }
}

/// Jupyter counts the cursor in code points.
fn byte_offset(code: &str, cursor: &Json) -> usize {
    let letter = cursor.as_u64().and_then(|cursor| code.char_indices().nth(cursor.try_into().ok()?));
    letter.map_or(code.len(), |(offset, _)| offset)
}
