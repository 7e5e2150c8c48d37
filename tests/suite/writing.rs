//! Outputs are written on a thread of their own, which must lose no byte, error or wish to stop.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use fernery::{Error, OutputKind, Plan, Renderer, Samples, Size, presets};

const KINDS: [OutputKind; 3] = [OutputKind::Png, OutputKind::Npy, OutputKind::Hist];

/// Its rows of pixels straddle strips, and it takes several bands.
fn plan() -> Plan {
    let mut scene = presets::load("fern").unwrap();
    scene.settings.size = Some(Size::new(700, 900));
    scene.settings.supersample = 3;
    scene.settings.samples = Some(Samples::Iterations(300_000));
    Plan::new(&scene).unwrap()
}

#[test]
fn an_output_that_fills_up_at_any_point_fails_the_render() {
    let (plan, renderer) = (plan(), Renderer::new().with_threads(2));
    for kind in KINDS {
        let mut whole = Vec::new();
        renderer.write(&plan, kind, &mut whole).unwrap();
        for room in [0, whole.len() / 2, whole.len() - 1] {
            let mut disk = vec![0; room];
            let result = renderer.write(&plan, kind, &mut disk[..]);
            let Err(Error::Write { cause, .. }) = result else { panic!("{kind:?}: {result:?}") };
            assert_eq!(cause.kind(), io::ErrorKind::WriteZero);
            assert!(disk == whole[..room], "{kind:?} in {room} bytes");
        }
    }
}

#[test]
fn counted_rows_hold_every_hit_whatever_the_bands() {
    let plan = plan();
    let hits = Renderer::new().with_threads(1).hits(&plan).unwrap();
    let bytes: Vec<u8> = hits.iter().flat_map(|hits| hits.to_ne_bytes()).collect();
    for threads in [1, 5] {
        let (renderer, mut file) = (Renderer::new().with_threads(threads), Vec::new());
        let report = renderer.write(&plan, OutputKind::Npy, &mut file).unwrap();
        assert_eq!((report.hits, hits.sum()), (300_000, 300_000));
        assert!(file.ends_with(&bytes), "{threads} threads");
    }
}

/// Takes the header, and then raises `is_stuck` and takes nothing until `is_released`.
struct Stuck<'a> {
    has_header: bool,
    is_stuck: &'a AtomicBool,
    is_released: &'a AtomicBool,
}

impl Write for Stuck<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if std::mem::replace(&mut self.has_header, true) {
            self.is_stuck.store(true, Ordering::SeqCst);
            while !self.is_released.load(Ordering::SeqCst) {
                std::thread::sleep(Duration::from_millis(1));
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_render_can_be_cancelled_while_its_output_is_stuck() {
    let plan = plan();
    for kind in KINDS {
        let flags = Arc::new([false; 2].map(AtomicBool::new));
        let seen = Arc::clone(&flags);
        let renderer = Renderer::new().with_threads(2).with_progress(move |_| {
            let [is_stuck, is_released] = &*seen;
            if !is_stuck.load(Ordering::SeqCst) {
                return ControlFlow::Continue(());
            }
            is_released.store(true, Ordering::SeqCst);
            ControlFlow::Break(())
        });
        let out = Stuck { has_header: false, is_stuck: &flags[0], is_released: &flags[1] };
        assert!(matches!(renderer.write(&plan, kind, out), Err(Error::Cancelled)), "{kind:?}");
    }
}
