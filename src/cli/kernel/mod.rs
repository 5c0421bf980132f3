//! The Jupyter kernel. One thread serves the sockets while another runs the cells, so an interrupt always gets through.

mod cell;
mod install;
mod shell;
mod wire;

use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use serde_json::{Value as Json, json};
use zeromq::{PubSocket, RepSocket, RouterSocket, Socket, SocketRecv, SocketSend};

pub use install::install;

use super::{Refusal, Status, input, say};
use crate::math::{Budget, Stop};
use crate::worksheet::{Session, Settings};
use shell::Shell;
use wire::{Channel, Message, Outbox, Wire};

/// The cell thread formats values and parses text, both by recursion.
const SHELL_STACK_BYTES: usize = 64 << 20;

/// Serves the front end that wrote `connection_file`, until it asks for a shutdown or is gone.
pub fn serve(connection_file: &Path, settings: Settings) -> Result<Status, Refusal> {
    let invalid =
        |cause: &str| Refusal::usage(format!("{} is not a connection file: {cause}", connection_file.display()));
    let connection: Json =
        serde_json::from_slice(&input::bytes(connection_file)?).map_err(|error| invalid(&error.to_string()))?;
    let endpoints = endpoints(&connection).map_err(|cause| invalid(&cause))?;
    let wire = Wire::new(&connection).map_err(|cause| invalid(&cause))?;
    let cannot_start = |error: &dyn std::error::Error| Refusal::failure(format!("cannot start the kernel: {error}"));

    let session = Session::new(Settings { interactive: true, ..settings });
    let (budget, on_signal) = (session.budget().clone(), session.budget().clone());
    ctrlc::set_handler(move || on_signal.stop(Stop::Interrupt)).map_err(|error| cannot_start(&error))?;
    let (requests, queue) = mpsc::channel();
    let (outbox, outgoing) = tokio::sync::mpsc::channel(64);
    std::thread::Builder::new()
        .stack_size(SHELL_STACK_BYTES)
        .spawn(move || Shell::new(session, queue, Outbox(outbox)).serve())
        .map_err(|error| cannot_start(&error))?;

    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    runtime.map_err(|error| cannot_start(&error))?.block_on(async {
        let [shell, control, iopub, stdin, heartbeat] = &endpoints;
        // No worksheet asks for input, but front ends connect all the same.
        let _stdin: RouterSocket = bind(stdin).await?;
        tokio::spawn(echo(bind(heartbeat).await?));
        let (shell, control, iopub) = (bind(shell).await?, bind(control).await?, bind(iopub).await?);
        Sockets { shell, control, iopub, wire, budget }.relay(requests, outgoing).await
    })
}

/// The addresses of the shell, control, iopub, stdin and heartbeat sockets. Nothing has a default.
fn endpoints(connection: &Json) -> Result<[String; 5], String> {
    if connection["transport"] != "tcp" {
        return Err("its `transport` must be tcp".to_owned());
    }
    let ip = connection["ip"].as_str().filter(|ip| !ip.is_empty()).ok_or("it has no `ip`")?;
    let endpoint = |name: &str| {
        let port = connection[name].as_u64().filter(|port| (1..=65_535).contains(port));
        port.map(|port| format!("tcp://{ip}:{port}")).ok_or(format!("it has no valid `{name}`"))
    };
    let [shell, control, iopub, stdin, heartbeat] =
        ["shell_port", "control_port", "iopub_port", "stdin_port", "hb_port"].map(endpoint);
    Ok([shell?, control?, iopub?, stdin?, heartbeat?])
}

async fn bind<S: Socket>(endpoint: &str) -> Result<S, Refusal> {
    let mut socket = S::new();
    socket.bind(endpoint).await.map_err(|error| Refusal::failure(format!("cannot listen on {endpoint}: {error}")))?;
    Ok(socket)
}

async fn echo(mut heartbeat: RepSocket) {
    loop {
        match heartbeat.recv().await {
            Ok(ping) => drop(heartbeat.send(ping).await),
            Err(_) => tokio::time::sleep(Duration::from_millis(50)).await,
        }
    }
}

struct Sockets {
    shell: RouterSocket,
    control: RouterSocket,
    iopub: PubSocket,
    wire: Wire,
    budget: Budget,
}

impl Sockets {
    async fn relay(
        mut self,
        requests: mpsc::Sender<Message>,
        mut outgoing: tokio::sync::mpsc::Receiver<(Channel, Message)>,
    ) -> Result<Status, Refusal> {
        let launcher = parent_process();
        let mut watch = tokio::time::interval(Duration::from_secs(1));
        loop {
            let (channel, frames) = tokio::select! {
                Ok(frames) = self.shell.recv() => (Channel::Shell, frames),
                Ok(frames) = self.control.recv() => (Channel::Control, frames),
                next = outgoing.recv() => {
                    let (channel, message) = next.ok_or(Refusal::failure("the kernel stopped running cells"))?;
                    self.send(channel, message).await;
                    continue;
                }
                _ = watch.tick() => if parent_process() == launcher { continue } else { return Ok(Status::Success) },
            };
            let request = match self.wire.decode(frames) {
                Ok(request) => request,
                Err(cause) => {
                    say(&format!("Warning: a message was ignored: {cause}"));
                    continue;
                }
            };
            match (channel, request.kind()) {
                (_, "interrupt_request") => {
                    self.budget.stop(Stop::Interrupt);
                    self.answer(channel, &request, json!({ "status": "ok" })).await;
                }
                (_, "shutdown_request") => {
                    self.budget.stop(Stop::Interrupt);
                    let restart = request.content["restart"] == true;
                    self.answer(channel, &request, json!({ "status": "ok", "restart": restart })).await;
                    // The sockets write from tasks of their own, which need a moment.
                    tokio::time::sleep(Duration::from_millis(100)).await;
                    return Ok(Status::Success);
                }
                (_, "kernel_info_request") => self.answer(channel, &request, shell::kernel_info()).await,
                (Channel::Shell, _) => drop(requests.send(request)),
                _ => self.answer(channel, &request, shell::unsupported(&request)).await,
            }
        }
    }

    async fn answer(&mut self, channel: Channel, request: &Message, content: Json) {
        self.send(Channel::Broadcast, request.status("busy")).await;
        self.send(channel, request.reply(content)).await;
        self.send(Channel::Broadcast, request.status("idle")).await;
    }

    async fn send(&mut self, channel: Channel, message: Message) {
        let frames = self.wire.encode(message);
        // It fails when that front end has left, and others may still be there.
        let _ = match channel {
            Channel::Shell => self.shell.send(frames).await,
            Channel::Control => self.control.send(frames).await,
            Channel::Broadcast => self.iopub.send(frames).await,
        };
    }
}

/// The parent of a kernel that Jupyter started and means to outlive. It changes when that parent dies.
fn parent_process() -> Option<u32> {
    #[cfg(unix)]
    if std::env::var_os("JPY_PARENT_PID").is_some() {
        return Some(std::os::unix::process::parent_id());
    }
    None
}
