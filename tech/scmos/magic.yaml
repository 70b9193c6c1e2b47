# Magic's paint, as its scmos technologies name it.
magic:
  lambda: 1
  types:
    nwell nw: nwell
    pwell pw: pwell
    nselect ns: []
    pselect ps: []
    polysilicon poly p red: poly
    ndiffusion ndiff ndif green: active
    pdiffusion pdiff pdif brown: active
    nsubstratendiff nsd nndiff nnd nohmic nohmicdiff nod: active
    psubstratepdiff psd ppdiff ppd pohmic pohmicdiff pod: active
    ntransistor nfet: [poly, active]
    ptransistor pfet: [poly, active]
    polycontact pc pcontact polycut: [metal1, poly]
    ndcontact ndc ndiffcut: [metal1, active]
    pdcontact pdc pdiffcut: [metal1, active]
    nsubstratencontact nsc nwcontact nwc nncontact nnc nohmiccontact noc: [metal1, active]
    psubstratepcontact psc pwcontact pwc ppcontact ppc pohmiccontact poc: [metal1, active]
    genericcontact gcontact gc: []
    metal1 m1 blue: metal1
    m2contact m2c m2cut via via1 v v1: [metal2, metal1]
    gv1: []
    metal2 m2 purple: metal2
    m3contact m3c m3cut via2 v2: [metal3, metal2]
    gv2: []
    metal3 m3 cyan: metal3
    m4contact m4c m4cut via3 v3: [metal4, metal3]
    gv3: []
    metal4 m4 yellow: metal4
    pad: [metal4, metal3, metal2, metal1, pad]
    glass: glass
    comment: outline
  derived:
    n_active: ndiff + ndc + nfet
    p_active: pdiff + pdc + pfet
    n_tap: nsd + nsc
    p_tap: psd + psc
    # Where selects would overlap, a transistor's diffusion wins over a tap.
    n_first: { bloat: n_active, by: 2, until: p_tap }
    n_all: { bloat: n_active + n_tap, by: 2, until: p_active + p_tap }
    p_all: { bloat: p_active + p_tap, by: 2, until: n_active + n_tap }
    p_select: shrink(grow(grow(shrink((p_all - n_first) + pselect, 1), 1), 1), 1)
    n_cuts: { cuts: ndc + nsc, border: 1, size: 2, space: 3 }
    p_cuts: { cuts: pdc + psc, border: 1, size: 2, space: 3 }
    via1_cuts: { cuts: m2c, border: 1, size: 2, space: 3 }
    via2_cuts: { cuts: m3c, border: 1, size: 2, space: 3 }
    via3_cuts: { cuts: m4c, border: 1, size: 2, space: 3 }
    via1_bare: { cuts: gv1, border: 0, size: 2, space: 3 }
    via2_bare: { cuts: gv2, border: 0, size: 2, space: 3 }
    via3_bare: { cuts: gv3, border: 0, size: 2, space: 3 }
    pad_odd: { cuts: "shrink(pad, 12)", border: 2, size: 2, space: 10 }
    pad_even: { cuts: "shrink(pad, 12)", border: 8, size: 2, space: 10 }
  masks:
    nwell: shrink(grow(nwell + grow(p_active, 6) + grow(n_tap, 3), 3), 3)
    pselect: p_select
    nselect: shrink(grow(grow(shrink((n_all - p_select) + nselect, 1), 1), 1), 1)
    polycut: { cuts: pc, border: 1, size: 2, space: 3 }
    activecut: n_cuts + p_cuts
    cut: { cuts: gc, border: 0, size: 2, space: 3 }
    via1: via1_cuts + via1_bare + pad_odd
    via2: via2_cuts + via2_bare + pad_even
    via3: via3_cuts + via3_bare + pad_odd
    glass: shrink(pad, 25)
