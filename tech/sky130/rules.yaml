# The rules of the Efabless tape-out precheck (sky130A_mr, 2024.2.11 as amended to September 2024), under its names,
# with no exemption for memories. docs/technology.md explains the sentences; docs/drc.md lists where we depart.

derived:
  active: diff + tap
  very_high_voltage: uhvi + vhvi
  high_voltage: hvi + rdl + very_high_voltage
  extended_drain: extdrain & uhvi
  precision_resistor: (rpm + urpm) & psdm & touching(poly, poly_rs)
  active_contact: outside(licon, core) & active
  core_poly_contact: overlapping(outside(licon, active - poly), poly) & core
  bottom_plate: grow(capm & met3, 0.14)

rules:
  # Wells
  dnwell.1: width dnwell >= 3.0
  dnwell.2: space dnwell - very_high_voltage >= 6.3
  nwell.1: width nwell >= 0.84
  nwell.2a: space nwell >= 1.27
  nwell.6: enclosure dnwell, holes(nwell) >= 1.03
  nwell.9: forbidden overlapping(nwell, high_voltage) - high_voltage
  pwde.1: width pwde >= 0.84
  pwde.2: space pwde & very_high_voltage >= 1.27

  # Threshold and tunnel implants
  hvtp.1: width hvtp >= 0.38
  hvtp.2: space hvtp >= 0.38
  hvtr.1: width hvtr >= 0.38
  hvtr.2: space hvtr, hvtp >= 0.38
  hvtr.2_a: forbidden hvtr & hvtp
  lvtn.1a: width lvtn >= 0.38
  lvtn.2: space lvtn >= 0.38
  MR_lvtn.OVL.2: straddle lvtn, nwell
  ncm.1: width ncm >= 0.38
  ncm.2a: space ncm >= 0.38
  tunm.1: width tunm >= 0.41
  tunm.2: space tunm >= 0.5
  MR_tunm.CON.1: forbidden tunm

  # High voltage
  thkox.1: width thkox - core >= 0.6
  thkox.2: space thkox - core >= 0.7
  MR_thkox.CON.1: straddle thkox, diff
  hvi.1: width hvi - core >= 0.6
  hvi.2a: space hvi - core >= 0.7
  hvntm.1: width hvntm - core >= 0.7
  hvntm.2: space hvntm - core >= 0.7
  ldntm.1: width ldntm & core >= 0.7
  ldntm.2: space ldntm & core >= 0.7

  # Diffusion, poly and resistors
  difftap.1: width overlapping(rects(diff), core) >= 0.15 border core
  difftap.1_a: width outside(diff, core) >= 0.15
  difftap.1_b: width overlapping(rects(tap), core) >= 0.15 border core
  difftap.1_c: width tap - core >= 0.15
  difftap.2: width inside(diff, core) >= 0.14
  difftap.3: space active >= 0.27
  poly.1a: width poly >= 0.15
  poly.2: space poly - core >= 0.21
  poly.3: space thin(inside(poly, core), 0.15) >= 0.16 projected isolated
  rpm.1a: width rpm >= 1.27
  rpm.2: space rpm >= 0.84
  urpm.1a: width urpm >= 1.27
  urpm.2: space urpm >= 0.84
  npc.1: width npc >= 0.27
  npc.2: space npc >= 0.27

  # Source and drain implants
  nsdm.1: space nsdm - core >= 0.38
  nsdm.2: width outside(nsdm, core) >= 0.38
  nsdm.3: width nsdm >= 0.38 border core
  nsdm.4: space nsdm >= 0.38 border core
  nsdm.5: width inside(nsdm, core) >= 0.29
  nsdm.6: space inside(nsdm, core) >= 0.29
  nsdm.6a: space inside(nsdm, core) >= 0.38 projected parallel
  nsdm_psdm_overlap: forbidden nsdm & psdm & diff
  psdm.1: space psdm - core >= 0.38
  psdm.2: width outside(psdm, core) >= 0.38
  psdm.3: width psdm >= 0.38 border core
  psdm.4: space psdm >= 0.38 border core
  psdm.5: width inside(psdm, core) >= 0.29
  psdm.6: space inside(psdm, core) >= 0.29
  psdm.6a: space inside(psdm, core) >= 0.38 projected parallel

  # Local interconnect
  licon.1: edge licon - precision_resistor = 0.17
  licon.1_c: rectangle solid(licon)
  licon.6:
    - enclosure npc, core_poly_contact >= 0.045
    - forbidden core_poly_contact - npc
  licon.13: space active_contact, npc >= 0.09
  licon.13_a: forbidden active_contact & npc
  licon.17: forbidden licon & poly & active
  MR_licon.SP.1: space outside(licon, core) - precision_resistor >= 0.17
  li.1: width li1 - inside(li1, core) >= 0.17
  li.3: space li1 - inside(li1, core) >= 0.17
  li.5: adjacent li1, licon - core >= 0.08
  li.6: area clear(li1, core) >= 0.0561
  li.7: space li1 & core >= 0.14
  li.8: width li1 & core >= 0.14
  MR_li.WID.4: width li1_rs >= 0.29
  ct.1: rectangle solid(mcon)
  ct.1_a: width outside(solid(mcon), core) >= 0.17
  ct.1_b: edge outside(solid(mcon), core) <= 0.17
  ct.2: space mcon >= 0.19
  ct.3: width rings(mcon) >= 0.17
  ct.3_a: width rings(mcon) < 0.175
  ct.3_b: forbidden rings(mcon) - seal
  ct.4: forbidden mcon - core - li1

  # Metal 1
  m1.1: width met1 >= 0.14
  m1.2: space met1 >= 0.14
  m1.3ab: space met1 >= 0.28 wide 3
  m1.4:
    check: forbidden mcon - core - met1
    covers: m1.4a_a
  791_m1.4:
    check: enclosure met1, mcon - core >= 0.03
    covers: m1.4a
  m1.5: adjacent met1, mcon - core >= 0.06
  m1.6: area met1 >= 0.083
  m1.7: area holes(met1) >= 0.14
  via.1a: rectangle solid(via) - modcut
  via.1a_a: width solid(via) - modcut >= 0.15
  via.1a_b: edge solid(via) - modcut <= 0.15
  via.2: space via >= 0.17
  via.3: width rings(via) >= 0.2
  via.3_a: width rings(via) < 0.205
  via.3_b: forbidden rings(via) - seal
  via.4a: enclosure met1, solid(via) >= 0.055
  via.4a_a: forbidden solid(via) - met1
  via.5a: adjacent met1, solid(via) >= 0.085

  # Metal 2
  m2.1: width met2 >= 0.14
  m2.2: space met2 >= 0.14
  m2.3ab: space met2 >= 0.28 wide 3
  m2.4: enclosure met2, via - core >= 0.055
  m2.4_a: forbidden via - core - met2
  m2.4_b: enclosure met2, via & core >= 0.045
  m2.5: adjacent met2, via - core >= 0.085
  m2.6: area met2 >= 0.0676
  m2.7: area holes(met2) >= 0.14
  via2.1a: rectangle solid(via2) - modcut
  via2.1a_a: width solid(via2) - modcut >= 0.2
  via2.1a_b: edge solid(via2) - modcut <= 0.2
  via2.2: space via2 >= 0.2
  via2.3: width rings(via2) >= 0.2
  via2.3_a: width rings(via2) < 0.205
  via2.3_b: forbidden rings(via2) - seal
  via2.4: enclosure met2, via2 >= 0.04
  via2.4_a: forbidden via2 - met2
  via2.5: adjacent met2, via2 >= 0.085

  # Metal 3
  m3.1: width met3 >= 0.3
  m3.2: space met3 >= 0.3
  m3.3cd: space met3 >= 0.4 wide 3
  m3.4: enclosure met3, via2 >= 0.065
  m3.4_a: forbidden via2 - met3
  m3.6: area met3 >= 0.24
  m3.7: area holes(met3) >= 0.2
  via3.1: rectangle solid(via3) - modcut
  via3.1_a: width solid(via3) - modcut >= 0.2
  via3.1_b: edge solid(via3) - modcut <= 0.2
  via3.2: space via3 >= 0.2
  via3.4: enclosure met3, via3 >= 0.06
  via3.4_a: forbidden solid(via3) - met3
  via3.5: adjacent met3, via3 >= 0.09
  capm.1: width capm >= 1.0
  capm.2a: space capm >= 0.84
  capm.2b: space bottom_plate >= 1.2 isolated unfilled met3
  capm.2b_a: space clear(met3, bottom_plate), bottom_plate >= 1.2
  capm.3: enclosure met3, capm >= 0.14
  capm.4: enclosure capm, via3 >= 0.14
  capm.5: space capm, via3 >= 0.14
  capm.11: space clear(met3, capm), capm >= 0.5

  # Metal 4
  m4.1: width met4 >= 0.3
  m4.2: space met4 >= 0.3
  m4.3: enclosure met4, via3 >= 0.065
  m4.3_a: forbidden via3 - met4
  m4.4a: area met4 >= 0.24
  m4.5ab: space met4 >= 0.4 wide 3
  m4.7: area holes(met4) >= 0.2
  via4.1: rectangle solid(via4) - modcut
  via4.1_a: width solid(via4) >= 0.8
  via4.1_b: edge solid(via4) <= 0.8
  via4.2: space via4 >= 0.8
  via4.3: width rings(via4) >= 0.8
  via4.3_a: width rings(via4) < 0.805
  via4.3_b: forbidden rings(via4) - seal
  via4.4: enclosure met4, via4 >= 0.19
  via4.4_a: forbidden solid(via4) - met4
  cap2m.1: width cap2m >= 1.0
  cap2m.2a: space cap2m >= 0.84
  cap2m.2b:
    check: space touching(met4, cap2m) >= 1.2 isolated
    covers: cap2m.2b_a
  cap2m.3_a:
    check: enclosure met4, cap2m >= 0.14
    covers: cap2m.3
  cap2m.4: enclosure cap2m, via4 >= 0.2
  cap2m.5: space cap2m, via4 >= 0.2
  cap2m.11: space clear(met4, cap2m), cap2m >= 0.5

  # Metal 5 and above
  m5.1: width met5 >= 1.6
  m5.2: space met5 >= 1.6
  m5.3: enclosure met5, via4 >= 0.31
  m5.3_a: forbidden via4 - met5
  m5.4: area met5 >= 4.0
  m5.7: area holes(met5) >= 0.14
  pad.2: space pad >= 1.27
  rdl.1: width rdl >= 10
  rdl.2: space rdl >= 10
  MR_rdl.CON.1: forbidden rdl
  nsm.1: space nsm >= 4.0
  nsm.2: width nsm >= 3.0
  moduleCut.1: forbidden modcut

  # Manufacturing grid
  dnwell_OFFGRID: grid dnwell = 0.005
  nwell_OFFGRID: grid nwell = 0.005
  pwell_rs_OFFGRID: grid pwell_rs = 0.005
  pwbm_OFFGRID: grid pwbm = 0.005
  pwde_OFFGRID: grid pwde = 0.005
  hvtp_OFFGRID: grid hvtp = 0.005
  hvtr_OFFGRID: grid hvtr = 0.005
  lvtn_OFFGRID: grid lvtn = 0.005
  ncm_OFFGRID: grid ncm = 0.005
  tunm_OFFGRID: grid tunm = 0.005
  rpm_OFFGRID: grid rpm = 0.005
  npc_OFFGRID: grid npc = 0.005
  nsdm_OFFGRID: grid nsdm = 0.005
  psdm_OFFGRID: grid psdm = 0.005
  nsm_OFFGRID: grid nsm = 0.005
  hvi_OFFGRID: grid hvi = 0.005
  hvntm_OFFGRID: grid hvntm = 0.005
  vhvi_OFFGRID: grid vhvi = 0.005
  uhvi_OFFGRID: grid uhvi = 0.005
  vpp_OFFGRID: grid vpp = 0.005
  li_OFFGRID: grid li1 = 0.005
  m1_OFFGRID: grid met1 = 0.005
  m2_OFFGRID: grid met2 = 0.005
  m3_OFFGRID: grid met3 = 0.005
  m4_OFFGRID: grid met4 = 0.005
  m5_OFFGRID: grid met5 = 0.005
  pad_OFFGRID: grid pad = 0.005
  diff_OFFGRID: grid diff = 0.005
  tap_OFFGRID: grid tap = 0.005
  poly_OFFGRID: grid poly = 0.005
  licon_OFFGRID: grid licon = 0.005
  ct_OFFGRID: grid mcon = 0.005
  via_OFFGRID: grid via = 0.005
  via2_OFFGRID: grid via2 = 0.005
  via3_OFFGRID: grid via3 = 0.005
  via4_OFFGRID: grid via4 = 0.005
  mf_OFFGRID: grid mf = 0.005
  areaid_re_OFFGRID: grid areaid_re = 0.005

  # Sharp corners
  dnwell_angle: angle dnwell >= 45
  nwell_angle: angle nwell >= 45
  pwell_rs_angle: angle pwell_rs >= 45
  pwbm_angle: angle pwbm >= 45
  pwde_angle: angle pwde >= 45
  hvtp_angle: angle hvtp >= 45
  hvtr_angle: angle hvtr >= 45
  lvtn_angle: angle lvtn >= 45
  ncm_angle: angle ncm >= 45
  tunm_angle: angle tunm >= 45
  rpm_angle: angle rpm >= 45
  npc_angle: angle npc >= 45
  nsdm_angle: angle nsdm >= 45
  psdm_angle: angle psdm >= 45
  nsm_angle: angle nsm >= 45
  hvi_angle: angle hvi >= 45
  hvntm_angle: angle hvntm >= 45
  vhvi_angle: angle vhvi >= 45
  uhvi_angle: angle uhvi >= 45
  vpp_angle: angle vpp >= 45
  li_angle: angle li1 >= 45
  m1_angle: angle met1 >= 45
  m2_angle: angle met2 >= 45
  m3_angle: angle met3 >= 45
  m4_angle: angle met4 >= 45
  m5_angle: angle met5 >= 45
  pad_angle: angle pad >= 45
  diff_angle:
    - angle diff - extended_drain >= 90
    - angle diff & extended_drain >= 45
  tap_angle:
    - angle tap - extended_drain >= 90
    - angle tap & extended_drain >= 45
  poly_angle: angle poly >= 90
  licon_angle: angle licon >= 90
  ct_angle: angle mcon >= 90
  via_angle: angle via >= 90
  via2_angle: angle via2 >= 90
  via3_angle: angle via3 >= 90
  via4_angle: angle via4 >= 90
  mf_angle: angle mf >= 90
