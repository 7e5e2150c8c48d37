//! Formulas and users' variations in scenes, through every command.

use fernery::formats::{self, Format};
use fernery::{
    Affine, Formula, Map, Number, Parameters, Part, Plan, Point, Points, Samples, Scene, System,
    UserVariation, Variation,
};

use crate::support::{Folder, assert_near};

/// It is also the stored scene `formulas-1.toml`, which uses every key of a formula.
const STORED: &str = include_str!("../stored/formulas-1.toml");

fn read(text: &str) -> Result<Scene, String> {
    let entries = formats::read(text, Format::Toml, &Default::default());
    entries.and_then(|mut entries| entries.remove(0).scene).map_err(|error| error.to_string())
}

/// Where the first step of the scene in `text` takes the point (`x`, `y`).
fn image(text: &str, [x, y]: [f64; 2]) -> [f64; 2] {
    let mut scene = read(text).unwrap();
    scene.settings.start = Some(Point::new(x, y));
    scene.settings.burn_in = Some(0);
    scene.settings.samples = Some(Samples::Iterations(1));
    let point = Points::new(&scene).unwrap().next().unwrap().unwrap().point;
    [point.x, point.y]
}

#[test]
fn an_affine_formula_takes_the_affine_path_and_keeps_its_pixels() {
    let folder = Folder::new();
    let plain =
        "[[map]]\ncomplex = { a = [0.5, 0.5] }\n[[map]]\ncomplex = { a = [-0.5, 0.5], b = 1 }";
    let typed = "[parameters]\nk = 2\n[variation.turn]\nformula = '(1 + i)*z'\n\
                 [[map]]\nvariations = [{ name = 'turn', weight = 0.5 }]\n\
                 [[map]]\nx = '1 - (x + y)/k'\ny = '(x - y)/k'";
    folder.write("plain.toml", plain);
    folder.write("typed.toml", typed);
    assert!(Plan::new(&read(typed).unwrap()).unwrap().pieces().is_some());
    let picture = |name| {
        folder.picture(&format!("render {name}.toml --size 90x60 -n 1e5 --zoom 1e6 --center 0,0"))
    };
    assert!(picture("plain") == picture("typed"));
    folder.run("convert typed.toml -o typed.ifs");
    assert_eq!(folder.json("info typed.ifs")["maps"][1]["determinant"], 0.5);
}

#[test]
fn a_users_variation_acts_as_a_built_in_one_does_in_every_form() {
    let definition = "[variation.mine]\nparameters = { k = 0.2 }\nlet = 't = k*(x^2 + y^2)'\n\
                      x = 'x*sin(t) - y*cos(t)'\ny = 'x*cos(t) + y*sin(t)'\n";
    let map = |name: &str, parameters: &str| {
        let entry = |prefix| format!("{{ name = '{prefix}{name}', weight = 0.7{parameters} }}");
        let [pre, sum, post] = ["pre_", "", "post_"].map(entry);
        format!(
            "[[map]]\nscale = 0.8\nrotate = 20\npost = {{ shift = [1, 2], scale = 3 }}\n\
             variations = [{pre}, 'pre_bubble', {sum}, 'linear', 'sinusoidal', {post}]"
        )
    };
    let typed = format!("{definition}{}", map("mine", ", parameters = { k = 1 }"));
    for point in [[0.3, -0.9], [-1.2, 0.4]] {
        let (ours, built_in) = (image(&typed, point), image(&map("swirl", ""), point));
        assert_near(ours[0], built_in[0], 1e-4, "x");
        assert_near(ours[1], built_in[1], 1e-4, "y");
    }
}

#[test]
fn a_map_applies_its_parts_in_order() {
    let map = "[[map]]\nscale = 2\nx = 'x*y'\ny = 'y + 1'\npost = { shift = [10, 0] }\n";
    assert_eq!(image(map, [1.0, 2.0]), [18.0, 5.0]);
    let with = |definition: &str, list: &str| {
        image(&format!("[variation.v]\n{definition}\n{map}variations = [{list}]"), [1.0, 2.0])
    };
    // The weight multiplies the value, unless the formula has its own use for it.
    assert_eq!(with("formula = 'x^2'", "{ name = 'v', weight = 3 }"), [202.0, 0.0]);
    assert_eq!(with("formula = 'x^2 + weight'", "{ name = 'v', weight = 3 }"), [77.0, 0.0]);
    assert_eq!(with("formula = 'x^2'", "'post_v'"), [74.0, 0.0]);
    assert_eq!(with("formula = 'i'", "'pre_v'"), [18.0, 6.0]);
    // Depth starts at 0, and passes from one variation to the next and on to the final map.
    let seen = "'pre_v', 'pre_v']\n[final]\nx = 'depth'\ny = 'x'\n#";
    assert_eq!(with("depth = 'depth + y'", seen), [10.0, 18.0]);
}

#[test]
fn a_formula_sets_the_colour_and_bad_points_are_not_plotted() {
    let folder = Folder::new();
    let square = "[[map]]\nx = 'random()'\ny = 'random()'\n";
    folder.write(
        "a.toml",
        format!("{square}[final]\nx = 'x'\ny = 'y + 1/(y > 0.5) - 1'\ndirect_color = 'x > 0.5'"),
    );
    let flags = "-n 1e6 --size 20x20 --view=-1,-1,1,1 --palette red,blue";
    let hits = folder.hits(&format!("render a.toml {flags}"));
    assert_near(hits.sum() as f64, 5e5, 3e3, "the half that is finite");
    assert!(
        hits.indexed_iter().all(|((row, column), &count)| count == 0 || (row < 5 && column >= 10))
    );
    let pixels = folder.picture(&format!("render a.toml {flags}"));
    assert!(pixels[[2, 12, 0]] > 200.0 && pixels[[2, 12, 2]] < 20.0);
    assert!(pixels[[2, 17, 2]] > 200.0 && pixels[[2, 17, 0]] < 20.0);
}

#[test]
fn a_scene_file_keeps_formulas_and_their_text_exactly() {
    let mut scenes = vec![read(STORED).unwrap()];
    let parameters = Parameters::new([("λ", Number { re: 0.1, im: -1e-300 })]).unwrap();
    for text in ["z*λ # \"\"\" \\ \u{7}\r\n\t^2", "\n\n  r = abs(z)\n  z/r ", "z−λ×√z\n"] {
        let formula = Formula::complex(text, &parameters).unwrap();
        scenes.push(Scene::new(System::from_formula(formula).unwrap()));
    }
    for scene in scenes {
        let written = formats::write(&scene, Format::Toml).unwrap().text;
        let again = read(&formats::decode(written.as_bytes()).unwrap()).unwrap();
        assert_eq!(format!("{again:?}"), format!("{scene:?}"), "{written}");
    }
}

#[test]
fn no_way_of_rendering_changes_a_bit() {
    let folder = Folder::new();
    for system in ["clifford", "formulas-1.toml"] {
        let render = format!("render {system} --size 300x200 -n 11e6");
        let whole = folder.picture(&format!("{render} -j 1"));
        folder.write("recipe.png", folder.read("out.png"));
        assert!(folder.picture("render recipe.png -j 3") == whole, "the recipe");
        for shard in 1..=2 {
            folder.run(&format!("{render} --shard {shard}/2 -o part-{shard}.hist"));
        }
        assert!(folder.picture("merge part-1.hist part-2.hist") == whole, "shards");
        assert!(folder.picture(&format!("{render} --checkpoint {system}.hist")) == whole);

        let small = format!("render {system} --size 60x40 -n 2e5");
        let scalar = folder.picture(&format!("{small} --simd scalar"));
        assert!(folder.picture(&small) == scalar, "back ends");
    }
}

#[test]
fn set_changes_a_parameter_for_every_command() {
    let folder = Folder::new();
    let edited = STORED.replace("turn = 0.6", "turn = 0.75").replace("k = 5", "k = 2");
    folder.write("edited.toml", edited.replace("k = 3 }\n", "k = 2 }\n"));
    for command in ["render {} --size 50x50 -n 1e5", "animate {} --size 30x30 -n 1e4 --frames 3"] {
        let set =
            folder.picture(&command.replace("{}", "formulas-1.toml --set turn=3/4 --set k=2"));
        assert!(set == folder.picture(&command.replace("{}", "edited.toml")), "{command}");
        assert!(set != folder.picture(&command.replace("{}", "formulas-1.toml")), "{command}");
    }
    folder.run("convert julia --set c=-0.8+0.156i -o julia.toml");
    assert!(folder.text("julia.toml").contains("c = [-0.8, 0.156]"));
    assert!(folder.run("bench clifford --set a=-1.5 -n 1e5 --size 50x50").0.contains("threads"));
    folder.refuses("info clifford --set q=1", 2, "one of a, b, c, d");
    folder.refuses("points fern --set a=1", 2, "this system has none");
}

#[test]
fn other_formats_refuse_a_formula_and_do_not_drop_it() {
    let folder = Folder::new();
    for extension in ["flame", "ifs", "csv"] {
        folder.refuses(&format!("convert clifford -o out.{extension}"), 1, "a nonlinear formula");
    }
}

#[test]
fn mistakes_are_found_on_their_line_of_the_file() {
    let many = format!(
        "[variation.v]\nformula = '{}z'\n[[map]]\nvariations = [{}]",
        " ".repeat(9000),
        "'v',".repeat(200)
    );
    for (text, wanted) in [
        (
            "[[map]]\nx = 'y'\ny = 'cso(x)'",
            "line 3: in \"y\" at line 1, column 1: unknown function \"cso\"; did you mean \"cos\"?",
        ),
        (
            "[[map]]\nformula = '''\nr = 1\nr +* z\n'''",
            "line 4: in \"formula\" at line 2, column 4",
        ),
        ("[[map]]\nformula = \"r = 1\\nr +* z\"", "line 2: in \"formula\" at line 2, column 4"),
        ("[[map]]\nx = 'y'", "line 2: there is a formula for x, but none for y"),
        ("[[map]]\nformula = 'z*weight'", "line 1: the formula of map 1 names weight"),
        ("[[map]]\nformula = 'z'\ncolor = 'abs(x)'", "line 3: a formula for the walker's colour"),
        ("[parameters]\nz = 1\n[[map]]", "line 2: z is the walker's own"),
        ("[variation.pre_a]\nformula = 'z'\n[[map]]", "line 1: a variation's name"),
        (
            "[variation.ripple]\nformula = 'z'\n[[map]]\nvariations = ['post_riple']",
            "did you mean \"post_ripple\"?",
        ),
        (
            "[variation.a]\nformula = 'a(z)'\n[[map]]",
            "line 2: in \"formula\" at line 1, column 1: unknown function",
        ),
        (&many, "line 4: the formulas come to over"),
    ] {
        let message = read(text).unwrap_err();
        assert!(message.contains(wanted), "{message}");
    }
}

#[test]
fn a_system_refuses_a_name_that_means_two_things() {
    let map = |text: &str, name: &str, value: f64| {
        Map::from_formula(
            Formula::complex(text, &Parameters::new([(name, value)]).unwrap()).unwrap(),
            1.0,
        )
    };
    let refusal = |maps: Vec<Map>| System::new(maps).unwrap_err().to_string();
    assert!(System::new(vec![map("a*z", "a", 0.5), map("b*z", "b", 0.3)]).is_ok());
    assert!(
        refusal(vec![map("a*z", "a", 0.5), map("a*z", "a", 0.3)]).contains("two different values")
    );
    assert!(
        refusal(vec![map("z/e", "a", 0.5), map("e*z", "e", 0.3)]).contains("a constant in another")
    );

    let none = Parameters::default();
    let own = [UserVariation::new("swirl", [(Part::Complex, "z^2")], &none, &none).unwrap()];
    let mut both = Map::new(Affine::IDENTITY, 1.0);
    both.variations =
        vec![Variation::named("swirl", 1.0, &own).unwrap(), Variation::new("swirl", 1.0).unwrap()];
    assert!(refusal(vec![both]).contains("two different variations"));
}
