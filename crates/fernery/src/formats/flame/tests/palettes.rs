//! The forms of a palette.

use fernery_core::scene::Color;

use super::*;
use crate::formats::flame::mentions_numbered_palette;

fn bare(attributes: &str, palette: &str) -> String {
    format!("<flame {attributes}>{XFORM}{palette}</flame>")
}

fn colors(palette: &str) -> Vec<Color> {
    scene(&bare("", palette)).look.palette.unwrap().colors().to_vec()
}

/// Reads with a library whose palette 1 is red and whose palette 2 is blue.
fn numbered(text: &str) -> Result<Color, String> {
    assert!(mentions_numbered_palette(text));
    let palette =
        |n, color: &str| format!(r#"<palette number="{n}" data="{}"/>"#, color.repeat(256));
    let library = palette(1, "00ff0000\n") + &palette(2, "000000ff");
    let options = Options { palette_library: Some(library), ..Options::default() };
    let scene = only_entry(text, &options).scene.map_err(|error| error.to_string())?;
    Ok(scene.look.palette.unwrap().colors()[100])
}

#[test]
fn every_form_gives_the_same_colours() {
    let expected = colors(r#"<color index="0" rgb="1 2 171"/><color rgb="12 0 255" index="1.0"/>"#);
    assert_eq!(expected[..2], [0x0102ab, 0x0c00ff].map(Color::from_hex));
    for palette in [
        r#"<palette count="2" format="RGB"> 0102AB 0c00ff </palette>"#,
        "<palette count=\"2\" format=\"RGB\">\n   1 2ab\n   c 0ff\n</palette>",
        "<palette count=\"2\">1 2ab c 0ff</palette>",
        "<palette>01 02 ab 0c 00 ff</palette>",
        r#"<palette count="2" format="RGBA"><![CDATA[0102abff0c00ffff]]></palette>"#,
        r#"<colors count="2" data="000102ab000c00ff"/>"#,
    ] {
        assert_eq!(colors(palette), expected, "{palette}");
    }
}

#[test]
fn gaps_are_gradients_that_wrap() {
    let colors = colors(r#"<color index="64" rgb="0 0 0"/><color index="192" rgb="255 255 255"/>"#);
    assert_eq!([0, 32, 64, 128, 192, 224].map(|i| colors[i].g), [0.5, 0.25, 0.0, 0.5, 1.0, 0.75]);
}

#[test]
fn long_palettes_keep_every_entry() {
    let text: String = (0..1024).map(|index| format!("{index:06x}")).collect();
    let expected: Vec<_> = (0..1024).map(Color::from_hex).collect();
    assert_eq!(colors(&format!(r#"<palette count="1024">{text}</palette>"#)), expected);
}

#[test]
fn a_damaged_or_missing_palette_is_refused() {
    for text in ["ff0000", "ff0000 00ff0g", "ff0000 00ff00 0000ff"] {
        let error = refusal(&bare("", &format!(r#"<palette count="2">{text}</palette>"#)));
        assert_eq!(error, "line 1: the palette's text is not 2 colours in hexadecimal");
    }
    assert!(refusal(&bare("", "")).contains("without its palette"));
}

#[test]
fn numbered_palettes_come_from_the_library() {
    assert_eq!(numbered(&bare(r#"palette = "2""#, COLOR)), Ok(Color::from_hex(0x0000ff)));
    assert_eq!(numbered(&bare(r#"palette="1" hue="-1.5""#, "")), Ok(Color::from_hex(0x00ffff)));
    // The short way from red to blue leads through magenta, and the long way through green.
    let blend = numbered(&bare("", r#"<palette index0="1" index1="2"/>"#)).unwrap();
    assert_eq!(blend.channels().map(|channel| (channel * 255.0).round()), [255.0, 0.0, 255.0]);
    assert!(numbered(&bare(r#"palette="3""#, "")).unwrap_err().contains("not in the palette lib"));
    let without_library = only_entry(&bare(r#"palette="1""#, ""), &Options::default());
    assert_eq!(without_library.scene.unwrap_err().remedy(), Some(Remedy::PaletteLibrary));
    assert!(!mentions_numbered_palette(&bare(r#"palette_mode="step""#, r#"<palette count="1">"#)));
}
