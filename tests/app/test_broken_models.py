"""Whatever a broken model claims, it gets one message in little memory. The benchmark times it."""

import pathlib
import struct
import sys
import unittest

from program import PROGRAM, ProgramTest

sys.path.append(str(pathlib.Path(__file__).resolve().parents[2] / "scripts/benchmark"))
import broken  # noqa: E402

MOST_MEGABYTES = 500


class BrokenModels(ProgramTest):
    def test_each_is_refused_in_little_memory(self):
        for case in sum(broken.CASES.values(), []):
            with self.subTest(case.name):
                model = case.write(pathlib.Path())
                outcome = broken.open_with(PROGRAM, model)
                model.unlink()
                self.assertEqual(outcome.status, 1, outcome.message)
                self.assertRegex(outcome.message, rf"\Agnomon: {case.name}: .*{case.words}.*\Z")
                self.assertLess(outcome.megabytes, MOST_MEGABYTES)

    def test_images_that_claim_much_and_hold_little_are_left_out(self):
        side = 8192
        images = {
            "raw.tga": struct.pack("<3B9x2H2B", 0, 0, 2, side, side, 32, 8),
            "runs.tga": struct.pack("<3B9x2H2B", 0, 0, 10, side, side, 32, 8),
            "a.bmp": struct.pack("<2sI4x2I2i2H24x", b"BM", 0, 54, 40, side, side, 1, 24),
            "a.ppm": f"P6 {side} {side} 255 ".encode(),
            "a.psd": struct.pack(">4sH6xH2I2H14x", b"8BPS", 1, 4, side, side, 8, 3),
            "a.hdr": f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {side} +X {side}\n".encode(),
            "a.gif": struct.pack("<6s2H3x", b"GIF89a", side, side),
            "a.png": broken.large_png()[:200],
        }
        model = pathlib.Path("a.obj")
        model.write_text("mtllib a.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1")
        for name, content in images.items():
            with self.subTest(name):
                pathlib.Path(name).write_bytes(content)
                pathlib.Path("a.mtl").write_text(f"newmtl a\nmap_Kd {name}")
                outcome = broken.open_with(PROGRAM, model)
                self.assertEqual(outcome.status, 0, outcome.message)
                self.assertRegex(outcome.message, rf"{name}: .*the texture is left out")
                self.assertLess(outcome.megabytes, MOST_MEGABYTES)


if __name__ == "__main__":
    unittest.main()
