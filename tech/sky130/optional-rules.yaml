# Rules that the tape-out precheck leaves out, under SkyWater's names. Each group runs with --with NAME.

layers:
  li1_fill: 56/28
  met1_fill: 36/28
  met2_fill: 41/28
  met3_fill: 34/28
  met4_fill: 51/28
  met5_fill: 59/28

derived:
  gate_oxide: poly & diff
  antenna_short: tap - poly - nwell
  antenna_diode: (diff + (tap & nwell)) - poly
  periphery_diff: outside(diff, core)
  n_well_tap: tap & nsdm & nwell

optional_rules:
  gates:
    poly.4: space poly, periphery_diff >= 0.075 parallel
    poly.5: space poly, tap - core >= 0.055
    poly.7:
      says: Diffusion must extend 0.25 µm past a gate
      check: extension periphery_diff, poly >= 0.25
    poly.8:
      says: Poly must extend 0.13 µm past a gate
      check:
        - extension poly, periphery_diff >= 0.13
        # Poly that stops short of the diffusion's edge has no edge there to measure from.
        - corners poly require if convex then empty(periphery_diff, e0 .. e1, 0)

  taps:
    nwell.4:
      says: Every n-well must hold an n+ tap
      check: forbidden outside(nwell, n_well_tap)
    LU.2:
      says: N diffusion must lie within 15 µm of a p+ tap
      check: forbidden diff & nsdm - nwell - grow(tap & psdm - nwell, 15)
    LU.3:
      says: P diffusion must lie within 15 µm of an n+ tap
      check: forbidden diff & psdm & nwell - grow(n_well_tap, 15)

  # Table Ig of SkyWater's antenna rules, for five metals.
  antenna:
    ar.poly.1: antenna poly, gate_oxide <= 50 thickness 0.18
    ar.licon.1: antenna licon, gate_oxide <= 3
    ar.li.1: antenna li1, gate_oxide <= 75 thickness 0.1 diode antenna_diode credit 450 short antenna_short
    ar.mcon.1: antenna mcon, gate_oxide <= 3 diode antenna_diode credit 18 short antenna_short
    ar.met1.1: antenna met1, gate_oxide <= 400 thickness 0.35 diode antenna_diode credit 400 bonus 2200 short antenna_short
    ar.via.1: antenna via, gate_oxide <= 6 diode antenna_diode credit 36 short antenna_short
    ar.met2.1: antenna met2, gate_oxide <= 400 thickness 0.35 diode antenna_diode credit 400 bonus 2200 short antenna_short
    ar.via2.1: antenna via2, gate_oxide <= 6 diode antenna_diode credit 36 short antenna_short
    ar.met3.1: antenna met3, gate_oxide <= 400 thickness 0.8 diode antenna_diode credit 400 bonus 2200 short antenna_short
    ar.via3.1: antenna via3, gate_oxide <= 6 diode antenna_diode credit 36 short antenna_short
    ar.met4.1: antenna met4, gate_oxide <= 400 thickness 0.8 diode antenna_diode credit 400 bonus 2200 short antenna_short
    ar.via4.1: antenna via4, gate_oxide <= 6 diode antenna_diode credit 36 short antenna_short
    ar.met5.1: antenna met5, gate_oxide <= 400 thickness 1.2 diode antenna_diode credit 400 bonus 2200 short antenna_short

  # The whole-chip limits are those of the precheck's separate density deck, and the windows those of the technology LEF.
  density:
    li1.pd.1d: density li1 + li1_fill <= 60
    m1.pd.1d: density met1 + met1_fill <= 60
    m2.pd.1d: density met2 + met2_fill <= 60
    m3.pd.1d: density met3 + met3_fill <= 60
    m4.pd.1d: density met4 + met4_fill <= 60
    m5.pd.1d: density met5 + met5_fill <= 76
    m1.pd.window: density met1 + met1_fill <= 70 window 700 step 70
    m2.pd.window: density met2 + met2_fill <= 70 window 700 step 70
    m3.pd.window: density met3 + met3_fill <= 70 window 700 step 70
    m4.pd.window: density met4 + met4_fill <= 70 window 700 step 70

  # The precheck is blind to holes in whatever a ring of the same metal surrounds, such as a seal ring.
  holes:
    m1.7_nested: area holes(met1) >= 0.14 nested
    m2.7_nested: area holes(met2) >= 0.14 nested
    m3.7_nested: area holes(met3) >= 0.2 nested
    m4.7_nested: area holes(met4) >= 0.2 nested
    m5.7_nested: area holes(met5) >= 0.14 nested
