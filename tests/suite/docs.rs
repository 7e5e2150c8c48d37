//! The tutorial's commands are run, and the manual's links lead somewhere.

use std::fs;

use crate::support::{Folder, in_repository};

#[test]
fn the_tutorial_works_as_written() {
    let folder = Folder::new();
    let text = fs::read_to_string(in_repository("docs/tutorial.md")).unwrap();
    let mut commands = 0;
    for block in text.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if language.trim() == "toml" {
            // A scene's first line is a comment with its file's name.
            folder.write(body.lines().next().unwrap().trim_start_matches("# "), body);
        }
        for line in body.lines().filter(|_| language.trim() == "sh") {
            let arguments = line.strip_prefix("fernery ").expect(line);
            let (_, messages) = folder.run(arguments);
            assert!(!messages.contains("warning"), "{line}: {messages}");
            commands += 1;
        }
    }
    assert!(commands >= 10, "{commands}");
    assert_eq!(folder.png("poster.png").info().size(), (3508, 4961));
}

#[test]
fn links_lead_to_files() {
    let pages = in_repository("docs").read_dir().unwrap().flatten().map(|file| file.path());
    let pages = pages.chain(["README.md", "CONTRIBUTING.md"].map(in_repository));
    for page in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        for link in fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = link.split([')', '#']).next().unwrap();
            assert!(
                target.starts_with("http") || page.with_file_name(target).exists(),
                "{}: {target}",
                page.display()
            );
        }
    }
}
