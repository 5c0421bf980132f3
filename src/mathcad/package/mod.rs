//! Opening `.xmcd` and `.mcdx` files.

mod regions;
pub mod xml;

use std::collections::HashMap;
use std::io::{Cursor, Read};

use zip::ZipArchive;
use zip::result::ZipError;

pub use regions::{Math, Region};
use xml::{Element, Node};

/// For the file, and for all that is unpacked from it.
const MAX_BYTES: usize = 128 << 20;

#[derive(Clone, Copy)]
pub enum Format {
    Xml,
    Prime,
    Binary,
    Compressed,
}

impl Format {
    pub fn of(bytes: &[u8]) -> Option<Format> {
        // Without marks, blanks and zeros, the start reads the same in every encoding.
        let visible: Vec<u8> = bytes.iter().copied().take(256).filter(u8::is_ascii_graphic).collect();
        match bytes {
            [b'P', b'K', 3, 4, ..] => Some(Format::Prime),
            [b'.', b'M', b'C', b'A', b'D', ..] => Some(Format::Binary),
            [0x1f, 0x8b, ..] => Some(Format::Compressed),
            _ => ["<?xml", "<worksheet", "<!"]
                .iter()
                .any(|start| visible.starts_with(start.as_bytes()))
                .then_some(Format::Xml),
        }
    }
}

/// The parts of a file that matter here, as text.
#[derive(Default)]
pub struct Package {
    worksheet: String,
    /// Prime keeps the rest in parts of their own.
    results: Option<String>,
    settings: Option<String>,
    /// The words of each text region, by the name that the worksheet gives it.
    texts: HashMap<String, String>,
}

pub struct Worksheet<'a> {
    pub root: Node<'a, 'a>,
    pub regions: Vec<Region<'a>>,
    pub settings: Node<'a, 'a>,
    /// Whether any stored result, or any formula, has an imaginary number in it.
    pub is_complex: bool,
}

impl Package {
    pub fn open(bytes: &[u8]) -> Result<Package, String> {
        if bytes.len() > MAX_BYTES {
            return Err(format!("it is larger than {} MiB, which is the limit for a Mathcad file", MAX_BYTES >> 20));
        }
        let save_as = "open it in Mathcad 13, 14 or 15, choose File > Save As, and save it as `.xmcd`";
        match Format::of(bytes) {
            Some(Format::Xml) => Ok(Package { worksheet: xml::decode(bytes)?, ..Package::default() }),
            Some(Format::Prime) => Package::unzip(bytes),
            Some(Format::Binary) => Err(format!("it is a binary worksheet of Mathcad 11 or before; {save_as}")),
            Some(Format::Compressed) => Err(format!("it is compressed; if it is an `.xmcdz`, gunzip it, or {save_as}")),
            None => Err("it is not a Mathcad worksheet (`.xmcd` or `.mcdx`)".to_owned()),
        }
    }

    fn unzip(bytes: &[u8]) -> Result<Package, String> {
        let (mut archive, mut room) = (archive(bytes)?, MAX_BYTES);
        let mut part = |name| text_part(&mut archive, name, &mut room);
        let worksheet =
            part("mathcad/worksheet.xml")?.ok_or("it is a zip archive, but not a Mathcad Prime worksheet")?;
        let (results, settings) = (part("mathcad/result.xml")?, part("mathcad/settings/calculation.xml")?);
        let mut texts = HashMap::new();
        if let Some(links) = part("mathcad/_rels/worksheet.xml.rels")? {
            for link in xml::parse(&links)?.descendants() {
                let (Some(id), Some(target)) = (link.attribute("Id"), link.attribute("Target")) else { continue };
                if target.ends_with(".XamlPackage")
                    && let Some(inner) = unpack(&mut archive, target.trim_start_matches('/'), &mut room)?
                    && let Some(text) = text_part(&mut self::archive(&inner)?, "Xaml/Document.xaml", &mut room)?
                {
                    texts.insert(id.to_owned(), regions::words(xml::parse(&text)?.root()));
                }
            }
        }
        Ok(Package { worksheet, results, settings, texts })
    }

    pub fn with_worksheet<T>(&self, convert: impl FnOnce(&Worksheet) -> T) -> Result<T, String> {
        let document = xml::parse(&self.worksheet)?;
        let results = self.results.as_deref().map(xml::parse).transpose()?;
        let settings = self.settings.as_deref().map(xml::parse).transpose()?;
        let root = document.root_element();
        let Some(regions) = root.child("regions").filter(|_| root.name() == "worksheet") else {
            return Err("it is XML, but not a Mathcad worksheet".to_owned());
        };
        let results = results.as_ref().map(xml::Document::root_element);
        Ok(convert(&Worksheet {
            root,
            regions: regions::list(regions, results, &self.texts),
            settings: settings.as_ref().map_or(root, xml::Document::root_element),
            is_complex: [Some(root), results].into_iter().flatten().any(|part| part.inner("imag").is_some()),
        }))
    }
}

impl Worksheet<'_> {
    /// One of the worksheet's options, such as `array-origin`.
    pub fn setting(&self, group: &str, name: &str) -> Option<&str> {
        self.settings.inner(group)?.attribute(name)
    }
}

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("its zip archive is damaged: {cause}")
}

fn archive(bytes: &[u8]) -> Result<Archive<'_>, String> {
    ZipArchive::new(Cursor::new(bytes)).map_err(damaged)
}

fn text_part(archive: &mut Archive, name: &str, room: &mut usize) -> Result<Option<String>, String> {
    unpack(archive, name, room)?.map(|bytes| xml::decode(&bytes)).transpose()
}

/// Takes the part's size out of `room`. The size that the archive states is not trusted.
fn unpack(archive: &mut Archive, name: &str, room: &mut usize) -> Result<Option<Vec<u8>>, String> {
    let part = match archive.by_name(name) {
        Err(ZipError::FileNotFound) => return Ok(None),
        part => part.map_err(damaged)?,
    };
    let mut bytes = Vec::new();
    part.take(*room as u64 + 1).read_to_end(&mut bytes).map_err(damaged)?;
    let too_large = || format!("it unpacks to more than {} MiB, which is the limit", MAX_BYTES >> 20);
    *room = room.checked_sub(bytes.len()).ok_or_else(too_large)?;
    Ok(Some(bytes))
}
