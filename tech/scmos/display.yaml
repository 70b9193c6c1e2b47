# Layers are drawn in this order, the last on top. Heights are micrometres above the bottom of the wells.
# The scalable rules fix no heights: these are only typical of a four-metal process.
display:
  outline: { colour: "#8b929e", faint: true, group: Marks }
  pwell: { colour: "#c29a6b", stipple: sparse-rising, faint: true, group: Wells, stack: { bottom: 0, thickness: 0.3 } }
  nwell: { colour: "#b5b06a", stipple: sparse-dots, faint: true, group: Wells, stack: { bottom: 0, thickness: 0.3 } }
  pselect: { colour: "#c99570", stipple: pluses, faint: true, group: Implants }
  nselect: { colour: "#6fb5a0", stipple: minuses, faint: true, group: Implants }
  active: { colour: "#35b556", stipple: dots, group: Transistors, stack: { bottom: 0.3, thickness: 0.2 } }
  poly: { colour: "#f0483e", stipple: dense-rising, group: Transistors, stack: { bottom: 0.55, thickness: 0.25 } }
  metal1: { colour: "#3391ff", stipple: falling, group: Wiring, stack: { bottom: 1.4, thickness: 0.6 } }
  activecut: { colour: "#c9ccd4", stipple: checks, group: Wiring, stack: { bottom: 0.5, thickness: 0.9 } }
  polycut: { colour: "#ffc4b8", stipple: checks, group: Wiring, stack: { bottom: 0.8, thickness: 0.6 } }
  cut: { colour: "#d9d2b8", stipple: checks, group: Wiring, stack: { bottom: 0.5, thickness: 0.9 } }
  metal2: { colour: "#f062c0", stipple: rising, group: Wiring, stack: { bottom: 2.9, thickness: 0.6 } }
  via1: { colour: "#ffc2ea", stipple: solid, group: Wiring, stack: { bottom: 2, thickness: 0.9 } }
  metal3: { colour: "#1fc7c1", stipple: horizontal, group: Wiring, stack: { bottom: 4.4, thickness: 0.6 } }
  via2: { colour: "#a6f5ec", stipple: solid, group: Wiring, stack: { bottom: 3.5, thickness: 0.9 } }
  metal4: { colour: "#f5a524", stipple: sparse-falling, group: Wiring, stack: { bottom: 5.9, thickness: 0.9 } }
  via3: { colour: "#ffe0a3", stipple: solid, group: Wiring, stack: { bottom: 5, thickness: 0.9 } }
  glass: { colour: "#b8bec9", stipple: cross, group: Wiring }
  pad: { colour: "#8b929e", faint: true, group: Marks }
