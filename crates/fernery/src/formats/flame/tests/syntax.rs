//! Files that are not quite XML, and files that are broken.

use proptest::prelude::*;

use super::*;
use crate::formats::flame::document::MAX_FLAMES;

#[test]
fn sloppy_spellings_mean_the_same() {
    let tidy = scene(&flame(r#"name="a&amp;b" size="30 20" oversample="2""#, XFORM));
    for sloppy in [
        flame(r#"name=a&b size="30.0 20.0" oversample=2.0"#, "<xform weight=1 linear=1/>"),
        flame("Name = 'a&#38;b'\n\tsize=' 30\n20 'oversample='2'", &format!("</a>{XFORM}</xform>")),
        flame(
            r#"name="a&#x26;b" size="30 20" supersample="2""#,
            r#"<!-- <xform weight="1"/> --><XForm weight="+1e0" linear="1" dc="0" dc_Rot. (L-R)="1"></xform>"#,
        ),
    ] {
        assert_eq!(scene(&format!("<?xml version=\"1.0\"?><flames name=x>{sloppy}</Pack>")), tidy);
    }
}

#[test]
fn a_broken_flame_spoils_only_itself() {
    let good = flame(r#"name="good""#, XFORM);
    for (broken, message) in [
        ("<flame>\n<xform weight=\"1\"/>\n", "line 5: this <flame> is never closed"),
        ("<flame>\n<edit>\n<xform/></flame>", "line 6: this <edit> is never closed"),
        ("<flame>\n<xform coefs=\"1 0\n", "line 6: the <xform> tag is broken: the value of coefs"),
        (
            "<flame>\n<xform a=\"1\"\n<xform/></flame>",
            "line 7: the <xform> tag is broken: its \">\"",
        ),
        ("<flame a=\"1 b=\"2\"><xform/></flame>", "line 5: the <flame> tag is broken: a quote"),
        ("<flam><xform/><xform/></flame>", "line 5: this <xform> is outside any <flame>"),
    ] {
        let entries = read(&format!("{good}{broken}{good}"), &Options::default()).unwrap();
        let [before, faulty, after] = entries.try_into().unwrap();
        assert_eq!([before.scene, after.scene], [Ok(scene(&good)), Ok(scene(&good))]);
        let error = faulty.scene.unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_file_without_flames_says_why() {
    let error = |text| read(text, &Options::default()).unwrap_err().to_string();
    assert_eq!(error("none"), "line 1: the file has no <flame> element");
    assert_eq!(error("\n<pack na"), "line 2: the <pack> tag is broken: it is cut short");
}

#[test]
fn entities_are_not_expanded() {
    let declared = |flame: String| {
        format!("<!DOCTYPE f [<!ENTITY e \"2\"><!ENTITY x '> <flame>{XFORM}</flame>'>]>{flame}")
    };
    assert_eq!(scene(&declared(flame(r#"name="&e;""#, XFORM))).name.unwrap(), "&e;");
    assert!(refusal(&declared(flame(r#"gamma="&e;""#, XFORM))).contains("gamma=\"&e;\""));
    assert!(refusal(&declared(flame("", &format!("{XFORM}&x;")))).contains("stray text \"&x;\""));
}

#[test]
fn deep_edit_histories_pass() {
    let history = "<edit>".repeat(100_000) + XFORM + &"</edit>".repeat(100_000);
    assert_eq!(scene(&flame("", &(history + XFORM))), scene(&flame("", XFORM)));
}

#[test]
fn small_files_cannot_take_unbounded_memory() {
    let count = |text: String| read(&text, &Options::default()).map(|entries| entries.len());
    assert_eq!(count("<flame/>".repeat(MAX_FLAMES)), Ok(MAX_FLAMES));
    assert!(count("<flame/>".repeat(MAX_FLAMES + 1)).is_err());
    let large = flame("", r#"<xform weight="1" chaos="0"/><symmetry kind="512"/>"#);
    assert!(count(large.repeat(200)).unwrap_err().to_string().contains("256 MiB"));
    assert!(refusal(&flame("", r#"<symmetry kind="-32768"/>"#)).contains("over 4096 xforms"));
    assert!(refusal(&flame("", &"<a/>".repeat(250_001))).contains("over 250000 elements"));
    assert!(refusal(&xform(&"a=\"0\" ".repeat(5000))).contains("over 4096 attributes"));
}

const SAMPLE: &str = r#"<flames><flame name="é" size="64 48" center="0 1" scale="9" zoom="1">
<xform weight="1" julian="1" julian_power="3" coefs="1 0 0 1 0 0" chaos="1 2"><motion/></xform>
<finalxform var1="2" post="1 0 0 1 0 0"/><symmetry kind="-3"/><color index="9" rgb="1 2 3"/>
<palette count="2" format="RGB">ff 0 000ff00</palette></flame></flames>"#;

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn damage_gives_a_valid_scene_or_one_line(
        edits in prop::collection::vec(
            (0..SAMPLE.len(), 0..4_usize, "[<>/=\"'&;!\n é0-9e.-]{0,3}|nan|1e308|<flame |<!--"),
            1..4,
        ),
    ) {
        let mut text = SAMPLE.to_owned();
        for (at, length, insert) in edits {
            text.replace_range(text.floor_char_boundary(at)..text.floor_char_boundary(at + length), &insert);
        }
        let results = read(&text, &lenient()).map_or_else(
            |error| vec![Err(error)],
            |entries| entries.into_iter().map(|entry| entry.scene).collect(),
        );
        for result in results {
            match result {
                Ok(scene) => prop_assert_eq!(scene.validate(), Ok(())),
                Err(error) => {
                    prop_assert!(!error.to_string().contains(char::is_control), "{error}");
                    prop_assert!((1..=text.lines().count() + 1).contains(&error.line().unwrap()));
                }
            }
        }
    }
}

#[test]
fn a_flame_that_is_cut_short_is_never_drawn() {
    let end = SAMPLE.find("</flame>").unwrap() + "</flame".len();
    for length in (0..=end).filter(|&length| SAMPLE.is_char_boundary(length)) {
        let entries = read(&SAMPLE[..length], &lenient()).unwrap_or_default();
        assert_eq!(entries.iter().any(|entry| entry.scene.is_ok()), length == end, "{length}");
    }
}
