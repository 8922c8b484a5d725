"""The installed package against the real command, and the exports against SciPy and Poppler.

scripts/check-python runs this, with SWEEP naming the folder that the example has made.
"""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from unittest import mock
from xml.etree import ElementTree

import numpy as np
import pandas as pd
from scipy.io import loadmat

import coopsdr

SWEEP = Path(os.environ["SWEEP"])


class PackageTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="my runs ")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def test_a_simulation_takes_numpy_values_and_passes_warnings_on(self) -> None:
        mat = self.folder / "points.mat"
        with self.assertWarnsRegex(coopsdr.CoopsdrWarning, "--doppler"):
            points = coopsdr.simulate(
                "sf",
                np.arange(-6.0, 13, 18),
                air=True,
                true_parameters=False,
                rays=[0, 2.5],
                fading="none",
                doppler=np.float32(5),
                frame_bytes=np.int64(50),
                max_frames=4,
                mat=mat,
            )
        self.assertEqual(points[["snr_db", "fer"]].to_numpy().tolist(), [[-6, 1], [12, 0]])
        self.assertIn("--rays 0,2.5 ", points.sim[0])
        self.assertNotIn("true-parameters", points.sim[0])
        np.testing.assert_array_equal(loadmat(mat, simplify_cells=True)["points"]["ber"], points.ber)

    def test_a_sweep_loads_as_its_mat_file_and_its_runs_have_it(self) -> None:
        points = coopsdr.load(SWEEP)
        self.assertEqual(len(points), 6)
        self.assertGreater(points.fer.max(), 0)
        mat = pd.DataFrame(loadmat(SWEEP / "report.mat", simplify_cells=True)["report"])
        pd.testing.assert_frame_equal(points, mat, check_dtype=False)
        for point in points.itertuples():
            run = coopsdr.load_run(SWEEP / point.run)
            self.assertEqual(run.frames.crc_ok.sum(), point.frames_delivered)
            self.assertEqual(run.relays.id.max(), point.relays)

    def test_labels_and_lists_cross_a_sweep_unchanged(self) -> None:
        points = coopsdr.sweep(
            self.folder,
            {"channel.path_delays": [[0, 1.5]]},
            cases={"NA": {"relays": 0}, "+1: one relay": {"relays": 1, "channel.snr": "30 dB"}},
            frames=2,
            no_known_channel=True,
        )
        self.assertEqual(list(points.curve), ["NA", "+1: one relay"])
        self.assertEqual(list(points["channel.path_delays"]), ["0,1.5", "0,1.5"])

    def test_print_figures_have_real_text_at_a_columns_width(self) -> None:
        pdf = SWEEP / "figures" / "fer.pdf"
        words = ElementTree.fromstring(subprocess.check_output(["pdftotext", "-bbox", pdf, "-"]))
        page = next(words.iter("{http://www.w3.org/1999/xhtml}page"))
        self.assertAlmostEqual(float(page.attrib["width"]), 3.5 * 72, delta=0.5)
        self.assertIn("destination", [word.text for word in page])
        for word in page:
            self.assertTrue(0 <= float(word.attrib["xMin"]) < float(word.attrib["xMax"]) <= 3.5 * 72)
        texts = ElementTree.parse(pdf.with_suffix(".svg")).iter("{http://www.w3.org/2000/svg}text")
        self.assertIn("Frame error rate", [text.text for text in texts])
        self.assertEqual(len(pd.read_csv(pdf.with_suffix(".csv"))), 6)

    def test_two_relays_cross_a_numpy_channel_which_the_estimates_show(self) -> None:
        random = np.random.default_rng(1)
        data = random.bytes(500)
        first, second = (coopsdr.encode(data, "stfbc", id=k, frame_bytes=200) for k in (1, 2))
        heard = first + 0.5j * np.roll(second, 3) + 0.01 * random.normal(size=(len(first), 2)) @ [1, 1j]
        decoded = coopsdr.decode(heard, "stfbc")
        self.assertEqual((decoded.data, decoded.shortfall), (data, None))
        self.assertEqual(list(decoded.frames.length), [200, 200, 100])
        power = pd.Series(np.nansum(abs(decoded.gains) ** 2, axis=1)).groupby(decoded.channels.relay).mean()
        self.assertAlmostEqual(power[2] / power[1], 0.25, delta=0.03)

        np.save(self.folder / "heard.npy", heard.astype(np.complex64))
        mat = self.folder / "channels.mat"
        coopsdr.command("decode", "--scheme=stfbc", "--channels", mat, self.folder / "heard.npy")
        channels = loadmat(mat, simplify_cells=True)["channels"]
        np.testing.assert_allclose(channels["gains"], decoded.gains, atol=1e-6)
        np.testing.assert_array_equal(channels["relay"], decoded.channels.relay)

    def test_lost_frames_are_a_result_and_a_second_antenna_saves_them(self) -> None:
        data = bytes(range(240))
        sent = coopsdr.encode(data, frame_bytes=80)
        faded = sent.copy()
        faded[len(sent) // 3:2 * len(sent) // 3] = 0
        alone = coopsdr.decode(faded)
        self.assertEqual(alone.data, data[:80] + data[160:])
        self.assertIsNotNone(alone.shortfall)
        self.assertEqual(coopsdr.decode([faded, 1j * sent]).data, data)
        nothing = coopsdr.decode(np.zeros(1000, complex))
        self.assertEqual((nothing.data, len(nothing.frames.crc_ok), len(nothing.gains)), (b"", 0, 0))

    def test_a_saved_run_gives_its_samples(self) -> None:
        run = coopsdr.demo(self.folder / "run", settings={"link.frame_bytes": 100}, frames=3, save_iq=True)
        self.assertEqual(run.summary["frames_delivered"], 3)
        burst = run.samples()[run.frames.start[0]:][:1000]
        self.assertGreater(np.var(burst), 10 * np.var(run.samples()[:1000]))

    def test_bad_input_is_an_exception_with_the_cause(self) -> None:
        with self.assertRaisesRegex(coopsdr.BadInput, "--frame-byte"):
            coopsdr.simulate("sf", 10, air=True, frame_byte=10)
        with self.assertRaisesRegex(coopsdr.BadInput, "complex"):
            coopsdr.decode(np.zeros(10))
        with self.assertRaisesRegex(coopsdr.BadInput, "no run.json"):
            coopsdr.load_run(SWEEP)
        with mock.patch.dict(os.environ, COOPSDR="missing"):
            self.assertRaisesRegex(coopsdr.CoopsdrError, "COOPSDR names missing", coopsdr.modes)


if __name__ == "__main__":
    unittest.main()
