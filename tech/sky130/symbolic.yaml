# What symbolic layouts are made of. A length in quotes is that of the design rule of that name.
symbolic:
  wells:
    nwell: { width: 0.84, spacing: 1.27 }
    hvtp: { width: 0.38, spacing: 0.38 }

  implants:
    nsdm: { width: 0.38, spacing: 0.38 }
    psdm: { width: 0.38, spacing: 0.38 }
    npc: { width: 0.27, spacing: 0.27 }

  conductors:
    ndiff: { layer: diff, where: diff & nsdm - nwell, width: 0.15, spacing: 0.27, cost: 4, within: { nsdm: 0.125 } }
    pdiff:
      {
        layer: diff,
        where: diff & psdm & nwell,
        width: 0.15,
        spacing: 0.27,
        cost: 4,
        within: { psdm: 0.125, nwell: 0.18, hvtp: 0.18 },
      }
    ntap:
      {
        layer: tap,
        where: tap & nsdm & nwell,
        width: 0.15,
        spacing: 0.27,
        cost: 4,
        within: { nsdm: 0.125, nwell: 0.18 },
      }
    ptap: { layer: tap, where: tap & psdm - nwell, width: 0.15, spacing: 0.27, cost: 4, within: { psdm: 0.125 } }
    poly: { width: 0.15, spacing: 0.21, cost: 3 }
    li1: { width: 0.17, spacing: 0.17, cost: 2 }
    met1: { width: 0.14, spacing: 0.14 }
    met2: { width: 0.14, spacing: 0.14 }
    met3: { width: 0.3, spacing: 0.3 }
    met4: { width: 0.3, spacing: 0.3 }
    met5: { width: 1.6, spacing: 1.6 }

  cuts:
    licon: { width: 0.17, spacing: 0.17 }
    mcon: { width: 0.17, spacing: 0.19 }
    via: { width: 0.15, spacing: 0.17 }
    via2: { width: 0.2, spacing: 0.2 }
    via3: { width: 0.2, spacing: 0.2 }
    via4: { width: 0.8, spacing: 0.8 }

  # Each pad has on all four sides what the process asks on two, and meets its layer's least area by itself.
  contacts:
    ndiff_contact: { cut: licon, pads: { ndiff: 0.06, li1: 0.08 } }
    pdiff_contact: { cut: licon, pads: { pdiff: 0.06, li1: 0.08 } }
    nwell_tap: { cut: licon, pads: { ntap: 0.12, li1: 0.08 } }
    substrate_tap: { cut: licon, pads: { ptap: 0.12, li1: 0.08 } }
    poly_contact: { cut: licon, pads: { poly: 0.08, li1: 0.08 }, within: { npc: 0.1 } }
    mcon: { cut: mcon, pads: { li1: 0.035, met1: 0.06 } }
    via: { cut: via, pads: { met1: 0.085, met2: 0.085 } }
    via2: { cut: via2, pads: { met2: 0.085, met3: 0.145 } }
    via3: { cut: via3, pads: { met3: 0.145, met4: 0.145 } }
    via4: { cut: via4, pads: { met4: 0.19, met5: 0.6 } }

  transistors:
    nfet: { gate: poly, diffusion: ndiff, gateExtension: 0.13, diffusionExtension: 0.25 }
    pfet: { gate: poly, diffusion: pdiff, gateExtension: 0.13, diffusionExtension: 0.25 }

  spacings:
    - { from: nwell, to: ndiff, distance: 0.34 }
    - { from: nwell, to: ptap, distance: 0.13 }
    - { from: ndiff, to: ptap, distance: 0.27, square: true }
    - { from: pdiff, to: ntap, distance: 0.27, square: true }
    - { from: poly, to: [ndiff, pdiff, ntap, ptap], distance: 0.075 }
    - { from: npc, to: [ndiff, pdiff, ntap, ptap], distance: 0.09 }
    - { from: licon, to: poly, distance: 0.055 }

  substrate: substrate
  outlines: [stdcell, boundary, outline]
