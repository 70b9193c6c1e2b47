# Magic's paint, as the open PDK's sky130A names it. Bipolar, SONOS and SRAM core types are not listed.
magic:
  lambda: 0.01
  types:
    dnwell dnw: dnwell
    nwell nw: nwell
    pwell pw: []
    ndiff ndiffusion ndif: diff
    pdiff pdiffusion pdif: diff
    mvndiff mvndiffusion: diff
    mvpdiff mvpdiffusion: diff
    nsubdiff nsubstratendiff nsd ntap: tap
    psubdiff psubstratepdiff psd ptap: tap
    mvnsubdiff mvnsd: tap
    mvpsubdiff mvpsd: tap
    ndiffc ndcontact ndc: [li1, diff]
    pdiffc pdcontact pdc: [li1, diff]
    mvndiffc mvndc: [li1, diff]
    mvpdiffc mvpdc: [li1, diff]
    nsubdiffcont nsubstratencontact nsc ntapc: [li1, tap]
    psubdiffcont psubstratepcontact psc ptapc: [li1, tap]
    mvnsubdiffcont mvnsc: [li1, tap]
    mvpsubdiffcont mvpsc: [li1, tap]
    ndiode: [diff, diode]
    pdiode: [diff, diode]
    ndiodec: [li1, diff, diode]
    pdiodec: [li1, diff, diode]
    ndiffres: [diff, diff_rs]
    pdiffres: [diff, diff_rs]
    nmos ntransistor nfet: [poly, diff]
    pmos ptransistor pfet: [poly, diff]
    scnmos: [poly, diff]
    scpmos: [poly, diff]
    scpmoshvt: [poly, diff]
    nmoslvt: [poly, diff]
    pmoslvt: [poly, diff]
    pmosmvt: [poly, diff]
    pmoshvt: [poly, diff]
    mvnmos: [poly, diff]
    mvpmos: [poly, diff]
    mvnnmos: [poly, diff]
    varactor: [poly, tap]
    poly polysilicon: poly
    polycont polycontact pcontact pc: [li1, poly]
    xpolycontact xpc: [li1, poly]
    npolyres: [poly, poly_rs]
    ppolyres: poly
    xpolyres: poly
    rmp: [poly, poly_short]
    locali li1 li: li1
    rlocali rli: [li1, li1_rs]
    viali mcon: [met1, li1]
    metal1 met1 m1: met1
    metal2 met2 m2: met2
    metal3 met3 m3: met3
    metal4 met4 m4: met4
    metal5 met5 m5: met5
    rmetal1 rm1: [met1, met1_rs]
    rmetal2 rm2: [met2, met2_rs]
    rmetal3 rm3: [met3, met3_rs]
    rmetal4 rm4: [met4, met4_rs]
    rmetal5 rm5: [met5, met5_rs]
    via1 m2contact via: [met2, met1]
    via2 m3contact: [met3, met2]
    via3: [met4, met3]
    via4: [met5, met4]
    mimcap: capm
    mimcapcontact mimcc: [met4, capm]
    mimcap2: cap2m
    mimcap2contact mim2cc: [met5, cap2m]
    glass: pad
    comment: comment
    FIXED_BBOX: boundary
    MASKHINTS_NSDM: nsdm
    MASKHINTS_PSDM: psdm
    MASKHINTS_LVTN: lvtn
    MASKHINTS_HVTP: hvtp
    MASKHINTS_HVI: hvi
    MASKHINTS_HVNTM: hvntm
    MASKHINTS_NPC: npc
  derived:
    n_thick: mvndiff + mvndc + mvnmos + mvnnmos
    n_active: ndiff + ndc + nmos + scnmos + nmoslvt + ndiode + ndiodec + ndiffres + n_thick
    p_thick: mvpdiff + mvpdc + mvpmos
    p_active: pdiff + pdc + pmos + scpmos + scpmoshvt + pmoslvt + pmosmvt + pmoshvt + pdiode + pdiodec + pdiffres + p_thick
    n_tap: nsd + nsc + mvnsd + mvnsc + varactor
    p_tap: psd + psc + mvpsd + mvpsc
    thick: n_thick + p_thick + mvnsd + mvnsc + mvpsd + mvpsc
    n_implant: { bloat: n_active + n_tap, by: 0.125, until: p_active + p_tap }
    p_implant: { bloat: p_active + p_tap, by: 0.125, until: n_active + n_tap }
    precise: ppolyres + xpolyres + xpc
    active_contacts: ndc + pdc + nsc + psc + mvndc + mvpdc + mvnsc + mvpsc + ndiodec + pdiodec
    active_cuts: { cuts: active_contacts, border: 0, size: 0.17, space: 0.17 }
    poly_cuts: { cuts: pc, border: 0, size: 0.17, space: 0.17 }
    wide_ends: grow(shrink(xpc, 1.007), 1.007)
    upright_slots: { cuts: xpc - wide_ends, border: 0.08, size: [0.19, 2], space: [0.52, 0.35] }
    level_slots: { cuts: xpc & wide_ends, border: 0.08, size: [2, 0.19], space: [0.35, 0.52] }
  masks:
    nsdm: shrink(grow(n_implant, 0.185), 0.185)
    psdm: shrink(grow(p_implant + grow(precise, 0.11), 0.185), 0.185)
    lvtn: shrink(grow(nmoslvt + pmoslvt + mvnnmos, 0.365), 0.185)
    hvtp: shrink(grow(scpmoshvt + pmoshvt, 0.365), 0.185)
    hvtr: shrink(grow(pmosmvt, 0.365), 0.185)
    hvi: shrink(grow(grow(thick, 0.185) + touching(nwell, thick), 0.345), 0.345)
    hvntm: shrink(grow(n_thick, 0.53), 0.345) - grow(mvpsd + mvpsc, 0.185)
    rpm: shrink(grow(touching(precise, ppolyres), 0.62), 0.42)
    urpm: shrink(grow(touching(precise, xpolyres), 0.62), 0.42)
    poly_rs: ppolyres + xpolyres + (grow(ppolyres + xpolyres, 0.06) & xpc)
    npc: shrink(grow((grow(poly_cuts, 0.1) - grow(active_contacts, 0.09)) + grow(precise, 0.095), 0.13), 0.13)
    stdcell: touching(FIXED_BBOX, scnmos + scpmos + scpmoshvt)
    licon: active_cuts + poly_cuts + upright_slots + level_slots
    mcon: { cuts: mcon, border: 0, size: 0.17, space: 0.19 }
    via: { cuts: via1, border: 0.055, size: 0.15, space: 0.17 }
    via2: { cuts: via2, border: 0.04, size: 0.2, space: 0.2 }
    via3: { cuts: via3 + mimcc, border: 0.06, size: 0.2, space: 0.2 }
    via4: { cuts: via4 + mim2cc, border: 0.19, size: 0.8, space: 0.8 }
