# The textbook's colours. The rules fix no heights: these are only typical of the time.
display:
  implant: { colour: "#d9b521", stipple: sparse-dots, faint: true, group: Transistors }
  diffusion: { colour: "#35b556", stipple: dots, group: Transistors, stack: { bottom: 0, thickness: 1 } }
  poly: { colour: "#f0483e", stipple: dense-rising, group: Transistors, stack: { bottom: 1.1, thickness: 0.5 } }
  buried: { colour: "#b07a45", stipple: cross, group: Wiring }
  metal: { colour: "#3391ff", stipple: falling, group: Wiring, stack: { bottom: 2.6, thickness: 1 } }
  cut: { colour: "#c9ccd4", stipple: checks, group: Wiring, stack: { bottom: 1, thickness: 1.6 } }
  glass: { colour: "#b8bec9", stipple: cross, group: Wiring }
