# KLayout reading a layout and drawing one view of it to an image, for test/bench/drawing.ts, which sets the variables.
import os
import time

import pya

started = time.perf_counter()
view = pya.LayoutView()
# Cuttle writes only the labels that can be read, so KLayout is spared them all.
for name, value in {"text-visible": "false", "grid-visible": "false", "drawing-workers": str(os.cpu_count())}.items():
    view.set_config(name, value)
view.load_layout(layout)
view.max_hier()
read = time.perf_counter()
picture = view.get_pixels_with_options(int(width), int(height), 0, 0, 0, pya.DBox(*map(float, box.split(","))))
drawn = time.perf_counter()
print(1000 * (read - started), 1000 * (drawn - read), 1000 * time.time(), flush=True)
picture.write_png(image)
os._exit(0)
