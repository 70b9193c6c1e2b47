# What symbolic layouts are made of. A length in quotes is that of the design rule of that name.
symbolic:
  wells:
    nwell: { width: 12, spacing: 6 }
    pwell: { width: 12, spacing: 6 }

  implants:
    nselect: { width: 3, spacing: 3 }
    pselect: { width: 3, spacing: 3 }

  # A contact's pad needs 4 to other active, so notches in active are filled up to that.
  conductors:
    ndiff:
      {
        layer: active,
        where: active & nselect - nwell,
        width: 3,
        spacing: 3,
        notch: 4,
        cost: 4,
        within: { nselect: 2, pwell: 6 },
      }
    pdiff:
      {
        layer: active,
        where: active & pselect & nwell,
        width: 3,
        spacing: 3,
        notch: 4,
        cost: 4,
        within: { pselect: 2, nwell: 6 },
      }
    ntap:
      {
        layer: active,
        where: active & nselect & nwell,
        width: 3,
        spacing: 3,
        notch: 4,
        cost: 4,
        within: { nselect: 2, nwell: 3 },
      }
    ptap:
      {
        layer: active,
        where: active & pselect - nwell,
        width: 3,
        spacing: 3,
        notch: 4,
        cost: 4,
        within: { pselect: 2, pwell: 3 },
      }
    poly: { width: 2, spacing: 3, cost: 2 }
    metal1: { width: 3, spacing: 3 }
    metal2: { width: 3, spacing: 3 }
    metal3: { width: 3, spacing: 3 }
    metal4: { width: 3, spacing: 3 }

  cuts:
    polycut: { where: polycut + (cut & poly), width: 2, spacing: 3 }
    activecut: { where: activecut + (cut & active - poly), width: 2, spacing: 3 }
    via1: { width: 2, spacing: 3 }
    via2: { width: 2, spacing: 3 }
    via3: { width: 2, spacing: 3 }

  contacts:
    ndiff_contact: { cut: activecut, pads: { ndiff: 1, metal1: 1 } }
    pdiff_contact: { cut: activecut, pads: { pdiff: 1, metal1: 1 } }
    nwell_tap: { cut: activecut, pads: { ntap: 1, metal1: 1 } }
    substrate_tap: { cut: activecut, pads: { ptap: 1, metal1: 1 } }
    poly_contact: { cut: polycut, pads: { poly: 1, metal1: 1 } }
    via1: { cut: via1, pads: { metal1: 1, metal2: 1 } }
    via2: { cut: via2, pads: { metal2: 1, metal3: 1 } }
    via3: { cut: via3, pads: { metal3: 1, metal4: 1 } }

  transistors:
    nfet: { gate: poly, diffusion: ndiff, gateExtension: 2, diffusionExtension: 3 }
    pfet: { gate: poly, diffusion: pdiff, gateExtension: 2, diffusionExtension: 3 }

  spacings:
    - { from: nwell, to: pwell, distance: 0 }
    - { from: nwell, to: ndiff, distance: 6 }
    - { from: nwell, to: ptap, distance: 3 }
    - { from: pwell, to: pdiff, distance: 6 }
    - { from: pwell, to: ntap, distance: 3 }
    # Square, so that the two selects never overlap at a corner.
    - { from: ndiff, to: ptap, distance: 4, square: true }
    - { from: pdiff, to: ntap, distance: 4, square: true }
    - { from: poly, to: [ndiff, pdiff, ntap, ptap], distance: 1 }
    - { from: activecut, to: poly, distance: 2 }
    - { from: polycut, to: [ndiff, pdiff, ntap, ptap], distance: 2 }
    - { from: activecut, to: [ndiff, pdiff, ntap, ptap], distance: 5, square: true }
    - { from: polycut, to: activecut, distance: 4, square: true }
    # Magic fuses contacts that are nearer than this, and then wants them in line.
    - { from: polycut, to: polycut, distance: 3.5, square: true }
    - { from: activecut, to: activecut, distance: 3.5, square: true }
    - { from: via1, to: via1, distance: 3.5, square: true }
    - { from: via2, to: via2, distance: 3.5, square: true }
    - { from: via3, to: via3, distance: 4.5, square: true }

  outlines: outline
