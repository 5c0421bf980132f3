//! Jupyter's messages, and their signed form on the wire.

use std::collections::HashSet;
use std::time::SystemTime;

use bytes::Bytes;
use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value as Json, json};
use sha2::Sha256;
use zeromq::ZmqMessage;

pub const PROTOCOL_VERSION: &str = "5.3";
const DELIMITER: &[u8] = b"<IDS|MSG>";

#[derive(Clone, Copy, Debug)]
pub enum Channel {
    Shell,
    Control,
    Broadcast,
}

pub struct Message {
    /// The way back to the sender of a request, or the topic of a broadcast.
    route: Vec<Bytes>,
    header: Json,
    parent: Json,
    pub content: Json,
}

impl Message {
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }

    pub fn reply(&self, content: Json) -> Message {
        Message { route: self.route.clone(), ..self.broadcast(&self.kind().replace("_request", "_reply"), content) }
    }

    /// A message to every front end, caused by this request.
    pub fn broadcast(&self, kind: &str, content: Json) -> Message {
        let route = vec![Bytes::from(kind.to_owned())];
        Message { route, header: json!({ "msg_type": kind }), parent: self.header.clone(), content }
    }

    pub fn status(&self, state: &str) -> Message {
        self.broadcast("status", json!({ "execution_state": state }))
    }
}

/// How the cell thread hands messages to the socket thread. It waits when that one is behind.
pub struct Outbox(pub tokio::sync::mpsc::Sender<(Channel, Message)>);

impl Outbox {
    pub fn send(&self, channel: Channel, message: Message) {
        // The other end goes only as the process ends.
        let _ = self.0.blocking_send((channel, message));
    }
}

pub struct Wire {
    /// An empty key turns signing off, as the protocol has it.
    signer: Option<Hmac<Sha256>>,
    /// Signatures seen, so that a recorded message cannot be played again.
    seen: HashSet<Vec<u8>>,
    session: String,
    sent: u64,
}

impl Wire {
    pub fn new(connection: &Json) -> Result<Wire, String> {
        let key = connection["key"].as_str().ok_or("it has no `key`")?;
        if !key.is_empty() && connection.get("signature_scheme").is_some_and(|scheme| scheme != "hmac-sha256") {
            return Err("its `signature_scheme` must be hmac-sha256".to_owned());
        }
        let signer =
            (!key.is_empty()).then(|| Hmac::new_from_slice(key.as_bytes()).expect("a key may have any length"));
        Ok(Wire { signer, seen: HashSet::new(), session: format!("{:032x}", fastrand::u128(..)), sent: 0 })
    }

    pub fn decode(&mut self, frames: ZmqMessage) -> Result<Message, &'static str> {
        let mut route = frames.into_vec();
        let body = route.split_off(route.iter().position(|frame| frame == DELIMITER).ok_or("it has no delimiter")?);
        let (signature, parts) = body.get(1).zip(body.get(2..6)).ok_or("it lacks some of its parts")?;
        if let Some(mac) = self.mac(parts) {
            let signature = hex::decode(signature).unwrap_or_default();
            mac.verify_slice(&signature).map_err(|_| "its signature is wrong")?;
            if !self.seen.insert(signature) {
                return Err("it repeats an earlier one");
            }
        }
        let parse = |part: &Bytes| serde_json::from_slice(part).ok().filter(Json::is_object).ok_or("it is not JSON");
        Ok(Message { route, header: parse(&parts[0])?, parent: Json::Null, content: parse(&parts[3])? })
    }

    pub fn encode(&mut self, message: Message) -> ZmqMessage {
        self.sent += 1;
        let header = json!({
            "msg_id": format!("{}_{}", self.session, self.sent),
            "msg_type": message.kind(),
            "session": self.session,
            "username": "kernel",
            "date": humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            "version": PROTOCOL_VERSION,
        });
        let parts = [header, message.parent, json!({}), message.content].map(|part| Bytes::from(part.to_string()));
        let signature = self.mac(&parts).map(|mac| hex::encode(mac.finalize().into_bytes())).unwrap_or_default();
        let frames: Vec<Bytes> =
            message.route.into_iter().chain([DELIMITER.into(), signature.into()]).chain(parts).collect();
        frames.try_into().expect("there are frames")
    }

    fn mac(&self, parts: &[Bytes]) -> Option<Hmac<Sha256>> {
        Some(parts.iter().fold(self.signer.clone()?, |mac, part| mac.chain_update(part)))
    }
}
