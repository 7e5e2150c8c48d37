//! What holds for every reader: the content decides the format, damage spoils only its own entry,
//! and reading stays within its memory.

use fernery::formats::{self, Format, Pack, ParseError, ReadOptions, Remedy, palette};
use fernery::presets;

use crate::support::Folder;

const FORMATS: [Format; 4] = [Format::Toml, Format::Ifs, Format::Table, Format::Flame];

const FLAME: &str = "<flame name=\"NAME\" size=\"64 64\">\n\
    <xform weight=\"1\" linear=\"1\" coefs=\"0.5 0 0 0.5 0 0\"/>\n\
    <color index=\"0\" rgb=\"255 0 0\"/>\n</flame>\n";
const IFS: &str = "NAME {\n .5 0 0 .5 0 0 .5 ; left\n .5 0 0 .5 1 0 .5\n}\n";
const GRADIENT: &str = "NAME {\ngradient:\n title=\"Dusk\" smooth=no\n index=0 color=255\n}\n";

fn open(bytes: impl Into<Vec<u8>>, memory: Option<u64>) -> Result<Pack, ParseError> {
    let mut options = ReadOptions::default();
    options.memory = memory;
    Pack::new(bytes.into(), None, &options)
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// Libraries of three copies of `entry`, named first, middle and last, in which the middle one is
/// damaged at each place in turn: cut short, overwritten by NULs, or with one character lost or added.
fn damaged_libraries(entry: &str) -> impl Iterator<Item = String> {
    let [first, middle, last] = ["first", "middle", "last"].map(|name| entry.replace("NAME", name));
    (0..middle.len() - 1).flat_map(move |at| {
        let (before, after) = middle.split_at(at);
        let rest = &after[1..];
        let added = ["\0\0\0\0", "\"", "'", "=\"", "<!--", "<!", "{", "}"];
        let added = added.map(|text| format!("{before}{text}{after}"));
        let lost = [format!("{before}\n"), format!("{before}{rest}")];
        let zeroed = format!("{before}{}\n", "\0".repeat(4096));
        let middles = added.into_iter().chain(lost).chain([zeroed]);
        middles.map(|middle| format!("{first}{middle}{last}")).collect::<Vec<_>>()
    })
}

#[test]
fn the_content_decides_the_format_whatever_the_name_says() {
    let fern = presets::load("fern").unwrap();
    for format in FORMATS {
        let text = formats::write(&fern, format).unwrap().text;
        let expected = formats::read(&text, format, &ReadOptions::default()).unwrap().remove(0);
        for hint in FORMATS.map(Some).into_iter().chain([None]) {
            let pack = Pack::new(text.clone().into(), hint, &ReadOptions::default()).unwrap();
            assert_eq!((pack.format(), pack.entry(0).scene), (format, expected.scene.clone()));
        }
    }
}

#[test]
fn the_name_settles_what_the_content_leaves_open() {
    let named = |text: &str, hint| Pack::new(text.into(), Some(hint), &ReadOptions::default());
    let table = named("<my own system>\n.5 0 0 .5 0 0", Format::Table).unwrap();
    assert_eq!(table.format(), Format::Table);
    let error = |hint| named("some words", hint).unwrap_err().to_string();
    assert!(
        error(Format::Flame).contains("no <flame>") && error(Format::Table).contains("no maps")
    );
}

#[test]
fn damage_spares_the_other_systems() {
    for entry in [FLAME, IFS] {
        let whole = |name| open(entry.replace("NAME", name), None).unwrap().entry(0).scene.unwrap();
        let (first, last) = (whole("first"), whole("last"));
        for text in damaged_libraries(entry) {
            let pack = open(text.clone(), None).expect(&text);
            assert_eq!(pack.entry(0).scene.as_ref(), Ok(&first), "{text}");
            assert_eq!(pack.entry(pack.names().len() - 1).scene.as_ref(), Ok(&last), "{text}");
        }
    }
}

#[test]
fn damage_spares_the_other_gradients() {
    let whole = palette::read(GRADIENT).unwrap().remove(0).1;
    for text in damaged_libraries(GRADIENT) {
        let palettes = palette::read(&formats::decode(text.as_bytes()).unwrap()).expect(&text);
        assert_eq!(palettes.first(), Some(&("first".into(), whole.clone())), "{text}");
        assert_eq!(palettes.last(), Some(&("last".into(), whole.clone())), "{text}");
    }
}

#[test]
fn an_entry_with_nul_bytes_is_refused_with_their_line() {
    let table = "a,b,c,d,e,f\n.5,0,0,.5,0,0\n.5,0,0,.5,1,0\n.5,0,0,.5,0,1\n";
    let scene_file = "[[map]]\nscale = 0.5\n[[map]]\nscale = 0.5\n";
    for text in [FLAME, IFS, table, scene_file] {
        let text = text.replacen('\n', "\n\0\0\0", 1);
        for bytes in [utf16(&text), text.into_bytes()] {
            let error = open(bytes, None).and_then(|pack| pack.entry(0).scene).unwrap_err();
            assert!(error.to_string().starts_with("line 2: the file is damaged"), "{error}");
        }
    }
}

#[test]
fn a_title_over_two_lines_costs_a_gradient_no_stops() {
    let first = |text: &str| palette::read(text).unwrap().remove(0).1;
    let plain = "x {\n title=\"Dusk\" index=0 color=255\n index=200 color=65280\n}\n";
    assert_eq!(first(&plain.replace("Dusk", "Dusk; {over}\n the bay")), first(plain));
    assert!(first(&plain.replace("Dusk\"", "Dusk")).unwrap_err().to_string().contains("quote"));
}

#[test]
fn a_large_pack_needs_little_more_than_its_text() {
    let padding = " ".repeat(2048 - FLAME.len());
    let flame = FLAME.replace("</flame>", &format!("{padding}</flame>"));
    let text = flame.repeat(9000);
    let pack = open(text.clone(), Some(30 << 20)).unwrap();
    assert_eq!(pack.entry(8999).scene, open(flame, None).unwrap().entry(0).scene);
    let message = open(text, Some(10 << 20)).unwrap_err().to_string();
    assert!(message.contains("needs 18 MiB of memory"), "{message}");
}

#[test]
fn ordinary_files_fit_a_small_budget_and_hungry_ones_are_refused() {
    let read = |bytes: Vec<u8>| open(bytes, Some(16 << 20)).and_then(|pack| pack.entry(0).scene);
    for scene in presets::names().map(|name| presets::load(name).unwrap()) {
        for written in FORMATS.into_iter().filter_map(|format| formats::write(&scene, format).ok())
        {
            read(utf16(&written.text)).unwrap();
        }
    }
    for bytes in [
        format!("[[map]]\nxaos = [{}]", "[1],".repeat(100_000)).into(),
        format!("[{}]", "[1],".repeat(100_000)).into(),
        format!("<flame>{}</flame>", "<a/>".repeat(100_000)).into(),
        utf16(&FLAME.replace('\n', &" ".repeat(1_500_000))),
    ] {
        let message = read(bytes).unwrap_err().to_string();
        assert!(message.contains("MiB of memory"), "{message}");
    }
}

#[test]
fn a_pack_asks_for_the_palette_library_only_if_it_needs_it() {
    assert!(!open(FLAME, None).unwrap().needs_palette_library());
    let pack = open(FLAME.replace("size=", "palette=\"7\" size="), None).unwrap();
    assert!(pack.needs_palette_library());
    assert_eq!(pack.entry(0).scene.unwrap_err().remedy(), Some(Remedy::PaletteLibrary));
    let library = format!("<palette number=\"7\" data=\"{}\"/>", "00ff0000".repeat(256));
    let pack = pack.with_palette_library(library);
    assert!(!pack.needs_palette_library());
    assert_eq!(pack.entry(0).scene, open(FLAME, None).unwrap().entry(0).scene);
}

#[test]
fn a_command_takes_part_of_an_entrys_name() {
    let folder = Folder::new();
    let names = ["tall fern", "small fern", "maple"];
    folder.write("plants.ifs", names.map(|name| IFS.replace("NAME", name)).concat());
    assert!(folder.run("convert plants.ifs --entry SMA").0.contains("small fern"));
    folder.refuses("convert plants.ifs --entry fern", 1, "\"tall fern\" (1), \"small fern\" (2)");
}
