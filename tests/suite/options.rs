//! A flag acts, or says why not, and a blank picture gets its true cause.

use fernery::ndarray::Axis;

use crate::support::Folder;

const SMALL: &str = "--size 60x40 -n 1e5";

#[test]
fn a_flag_that_changes_nothing_says_so() {
    let folder = Folder::new();
    for (line, flag) in [
        (format!("render fern {SMALL}"), "--portrait"),
        (format!("render fern {SMALL}"), "--landscape"),
        (format!("render fern {SMALL}"), "--burn-in 3"),
        (format!("render fern {SMALL}"), "--lenient"),
        (format!("render fern {SMALL}"), "--point-size 0.5"),
        (format!("render fern {SMALL} --transparent"), "--background red"),
        (format!("render fern {SMALL} -o out.npy"), "--gamma 3"),
        (format!("render art.flame {SMALL} --all"), "--checkpoint-every 1s"),
        ("render dragon --size 60x40 --depth 6".into(), "--weights 1,2"),
        ("points dragon --depth 3".into(), "--seed 4"),
        (format!("animate fern {SMALL} --frames 2 -o f%d.png"), "--fps 9"),
        (format!("bench --suite {SMALL} -j 1 --repeats 1"), "--maps 1"),
    ] {
        assert!(!folder.run(&line).1.contains("no effect"), "{line}");
        let name = flag.split(' ').next().unwrap();
        let (_, message) = folder.run(&format!("{line} {flag}"));
        assert!(message.contains(&format!("warning: {name} has no effect")), "{line}: {message}");
    }
}

#[test]
fn paper_turns_either_way() {
    let folder = Folder::new();
    for (flags, size) in
        [("2x1in", (20, 10)), ("2x1in --portrait", (10, 20)), ("1x2in --landscape", (20, 10))]
    {
        folder.file(&format!("render fern --dpi 10 --paper {flags}"));
        assert_eq!(folder.png("out.png").info().size(), size, "{flags}");
    }
}

#[test]
fn opaque_undoes_a_recipes_transparency() {
    let folder = Folder::new();
    folder.run(&format!("render fern {SMALL} --transparent -o clear.png"));
    assert_eq!(folder.picture("render clear.png").dim().2, 4);
    assert!(
        folder.file("render clear.png --opaque") == folder.file(&format!("render fern {SMALL}"))
    );
}

#[test]
fn a_palette_entry_is_chosen_by_number_by_name_or_by_a_part_of_it() {
    let folder = Folder::new();
    let gradient = |name, color| format!("{name} {{\ngradient:\nindex=0 color={color}\n}}\n");
    folder.write("two.ugr", gradient("dusk", 0x0000ff) + &gradient("lagoon", 0xff0000));
    let render = format!("render dragon {SMALL} --palette");
    let (red, blue) =
        (folder.picture(&format!("{render} red")), folder.picture(&format!("{render} blue")));
    assert!(folder.run(&format!("{render} two.ugr")).1.contains("--palette-entry picks another"));
    assert_eq!(folder.picture(&format!("{render} two.ugr")), red);
    for entry in ["2", "Lagoon", "goo"] {
        assert_eq!(folder.picture(&format!("{render} two.ugr --palette-entry {entry}")), blue);
    }
    folder.refuses(&format!("{render} red --palette-entry 1"), 2, ".ugr or .gradient");
}

#[test]
fn a_numbered_palette_comes_from_the_library_that_is_named() {
    let folder = Folder::new();
    let xform = |x| format!("<xform weight='1' linear='1' coefs='.5 0 0 .5 {x} 0'/>");
    let flame =
        format!("<flame size='30 9' scale='9' palette='7'>{}{}</flame>", xform(0.5), xform(-0.5));
    folder.write("numbered.flame", flame);
    let data = "0000ff00".repeat(256);
    folder.write(
        "green.xml",
        format!("<palettes><palette number=\"7\" data=\"{data}\"/></palettes>"),
    );
    let picture = folder.picture("render numbered.flame --flam3-palettes green.xml");
    let [red, green, blue] = [0, 1, 2].map(|channel| picture.index_axis(Axis(2), channel).sum());
    assert!(green > 1000.0 && red == 0.0 && blue == 0.0, "{red} {green} {blue}");
}

#[test]
fn fps_sets_the_delay_of_every_frame_but_the_last() {
    let folder = Folder::new();
    folder.run(&format!("animate fern {SMALL} --frames 3 --fps 25 -o moving.png"));
    let mut reader = folder.png("moving.png");
    let delays = [(); 3].map(|()| {
        reader.next_frame(&mut [0; 60 * 40 * 3]).unwrap();
        let frame = reader.info().frame_control.unwrap();
        (frame.delay_num, frame.delay_den)
    });
    assert_eq!(delays, [(1, 25), (1, 25), (3, 1)]);
}

#[test]
fn every_frame_repeats_from_its_own_recipe() {
    let folder = Folder::new();
    folder.run("animate sierpinski-game --size 90x80 -n 1e5 --frames 4 --bits 16 -o f%d.png");
    for name in ["f1.png", "f2.png", "f4.png"] {
        assert!(
            folder.file(&format!("render {name} --memory 30M -j 1")) == folder.read(name),
            "{name}"
        );
    }
}

#[test]
fn a_time_replaces_a_recipes_depth_as_a_count_does() {
    let folder = Folder::new();
    folder.run("render dragon --size 60x40 --depth 8 --start 0,0 -o level.png");
    let timed = folder.json("render level.png --time 0m0.2s");
    let counted = folder.json(&format!("render level.png -n {}", timed["iterations"]));
    assert_eq!(timed["digest"], counted["digest"]);
}

#[test]
fn info_shows_the_camera() {
    let folder = Folder::new();
    folder.run("render fern --size 40x20 -n 1e4 --view 0,1,4,3 --rotate 15 -o turned.png");
    let camera = &folder.json("info turned.png")["camera"];
    let expected = serde_json::json!({
        "center": [2.0, 2.0], "frame": [4.0, 2.0], "zoom": 1.0, "rotate": 15.0, "y_down": false,
        "view": [0.0, 1.0, 4.0, 3.0], "size": [40, 20],
    });
    assert_eq!(*camera, expected);
    assert!(folder.run("info art.flame").0.contains("y points down"));
}

#[test]
fn a_blank_picture_is_put_down_to_its_true_cause() {
    let folder = Folder::new();
    let pair = |more: &str| {
        format!("[[map]]\nscale = 0.5\n{more}\n[[map]]\nscale = 0.5\nshift = [1, 1]\n{more}\n")
    };
    folder.write("faint.toml", pair("opacity = 0.01"));
    folder.write("hidden.toml", pair("opacity = 0"));
    folder.write("dot.toml", "[[map]]\nvariations = [{ name = 'sinusoidal', weight = 0.5 }]\n[camera]\nview = [-1, -1, 1, 1]");
    folder.write("square.csv", ".5,0,0,.5,0,0\n.5,0,0,.5,.5,0\n.5,0,0,.5,0,.5\n.5,0,0,.5,.5,.5\n");
    for (system, cause) in [
        ("faint.toml", "opacity"),
        ("hidden.toml", "opacity"),
        ("fern --center 90,90", "check the view"),
        ("fern --size 900x900 -n 5", "too few points"),
        ("dot.toml --supersample 1", "a few pixels"),
        ("fern --maps 1 --size 16x16", "a few pixels"),
        ("fern --palette black,black", "palette"),
        ("fern --palette white --background white", "palette"),
        ("fern --brightness 1e-6 --gamma 1", "brightness"),
        ("fern --brightness 1e-6 --gamma 1 --transparent --bits 16", "brightness"),
        ("square.csv --view .2,.2,.3,.3 --palette red --brightness 9", "fills the view"),
    ] {
        let (_, message) = folder.run(&format!("render {SMALL} -q {system}"));
        assert!(
            message.starts_with("warning: the picture") && message.contains(cause),
            "{system}: {message}"
        );
    }
    for system in
        ["fern", "fern --brightness 0.05", "fern --size 1x1", "fern --palette black --transparent"]
    {
        assert_eq!(folder.run(&format!("render {SMALL} -q {system}")).1, "", "{system}");
    }
}
