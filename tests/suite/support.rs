//! A folder to run the binary in, and readers for what it writes.

use std::fs::{self, File};
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use fernery::ndarray::{Array2, Array3};
use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_fernery");

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Folder(tempfile::TempDir);

impl Folder {
    /// A folder that holds the stored scenes.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for file in in_repository("tests/stored").read_dir().unwrap().flatten() {
            fs::copy(file.path(), folder.0.path().join(file.file_name())).unwrap();
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// The names of its files, sorted.
    pub fn names(&self) -> Vec<String> {
        let files = self.0.path().read_dir().unwrap().flatten();
        let mut names: Vec<String> =
            files.map(|file| file.file_name().to_string_lossy().into()).collect();
        names.sort();
        names
    }

    /// The binary, with the words of `line` as its arguments.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command
    }

    /// The standard output and standard error of a command that must succeed.
    pub fn run(&self, line: &str) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(line).output().unwrap();
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(status.success(), "{line}: {stderr}");
        (stdout, stderr)
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json")).0).unwrap()
    }

    /// Checks that a command ends with `status` and one line that has `words`, and writes no file.
    pub fn refuses(&self, line: &str, status: i32, words: &str) {
        let before = self.names();
        let output = self.command(line).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.starts_with("error: ") && message.contains(words), "{line}: {message}");
        assert_eq!(
            (output.status.code(), message.lines().count()),
            (Some(status), 1),
            "{line}: {message}"
        );
        assert_eq!(self.names(), before, "{line}");
    }

    /// The bytes of the PNG that a command writes.
    pub fn file(&self, line: &str) -> Vec<u8> {
        self.run(&format!("{line} -o out.png"));
        self.read("out.png")
    }

    /// The picture that a command writes.
    pub fn picture(&self, line: &str) -> Array3<f64> {
        self.file(line);
        self.decode("out.png")
    }

    /// The array that a command writes.
    pub fn hits(&self, line: &str) -> Array2<u64> {
        self.run(&format!("{line} -o out.npy"));
        ndarray_npy::read_npy(self.path("out.npy")).unwrap()
    }

    pub fn png(&self, name: &str) -> png::Reader<BufReader<File>> {
        let mut decoder = png::Decoder::new(BufReader::new(File::open(self.path(name)).unwrap()));
        decoder.ignore_checksums(false);
        decoder.read_info().unwrap()
    }

    /// Height × width × channels, in levels from 0 to 255 at either depth.
    pub fn decode(&self, name: &str) -> Array3<f64> {
        let mut reader = self.png(name);
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        let levels = match info.bit_depth {
            png::BitDepth::Sixteen => bytes
                .as_chunks()
                .0
                .iter()
                .map(|&pair| f64::from(u16::from_be_bytes(pair)) / 257.0)
                .collect(),
            _ => bytes.into_iter().map(f64::from).collect(),
        };
        Array3::from_shape_vec(
            (info.height as usize, info.width as usize, info.color_type.samples()),
            levels,
        )
        .unwrap()
    }
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64, what: &str) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{what}: {found}, and not {expected} ± {tolerance}"
    );
}
