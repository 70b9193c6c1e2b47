# SCN4M_SUBM under its MOSIS numbers, in lambda. The values are those that Magic's technology for the process enforces.

derived:
  n_diffusion: active & nselect - nwell
  p_diffusion: active & pselect & nwell
  n_tap: active & nselect & nwell
  p_tap: active & pselect - nwell
  any_tap: n_tap + p_tap
  channel: poly & active
  poly_contact: polycut + (cut & poly)
  active_contact: activecut + (cut - poly)
  contact_pad: grow(active_contact, 1)

rules:
  # Wells
  1.1:
    - width nwell >= 12
    - width pwell >= 12
  1.3:
    - space nwell >= 6
    - space pwell >= 6
  1.4: forbidden nwell & pwell

  # Active
  2.1: width active >= 3
  2.2: space active >= 3
  2.3:
    - space nwell, n_diffusion >= 6
    - enclosure nwell, p_diffusion >= 6
    - space pwell, p_diffusion >= 6
    - enclosure pwell, n_diffusion >= 6
  2.4:
    - space nwell, p_tap >= 3
    - enclosure nwell, n_tap >= 3
    - space pwell, n_tap >= 3
    - enclosure pwell, p_tap >= 3
  2.5:
    - space n_diffusion, p_tap >= 4 abutting
    - space p_diffusion, n_tap >= 4 abutting
  tap_area:
    - area n_tap >= 16
    - area p_tap >= 16

  # Poly and gates
  3.1: width poly >= 2
  3.2: space poly >= 3
  3.3:
    - extension poly, active >= 2
    - adjacent poly, channel >= 0.5
  3.4:
    - extension active, poly >= 3
    - adjacent active, channel >= 0.5
  3.5: space poly, active >= 1
  bent_gate:
    check: rectangle channel
    says: A gate may not bend

  # Selects
  4.1:
    - space channel, any_tap >= 3
    - forbidden poly & any_tap
  4.2:
    - forbidden active - nselect - pselect
    - forbidden active & nselect & pselect

  # Contacts
  5.1: size poly_contact = 2
  5.2:
    - enclosure poly, poly_contact >= 1
    - forbidden poly_contact - poly
  5.3: space poly_contact >= 3
  6.1: size active_contact = 2
  6.2:
    - enclosure active, active_contact >= 1
    - forbidden active_contact - active
  6.3: space active_contact >= 3
  6.4:
    - space active_contact, channel >= 2
    - forbidden active_contact & channel
  6.5b:
    - space poly_contact, active >= 2
    - forbidden poly_contact & active
    - space contact_pad, active >= 4 abutting
  6.7: space poly_contact, active_contact >= 4

  # Metal 1
  7.1: width metal1 >= 3
  7.2: space metal1 >= 3
  7.3:
    - enclosure metal1, polycut + activecut + cut >= 1
    - forbidden (polycut + activecut + cut) - metal1

  # Via 1 and metal 2
  8.1: size via1 = 2
  8.2: space via1 >= 3
  8.3:
    - enclosure metal1, via1 >= 1
    - forbidden via1 - metal1
  9.1: width metal2 >= 3
  9.2: space metal2 >= 3
  9.3:
    - enclosure metal2, via1 >= 1
    - forbidden via1 - metal2

  # Via 2 and metal 3
  14.1: size via2 = 2
  14.2: space via2 >= 3
  14.3:
    - enclosure metal2, via2 >= 1
    - forbidden via2 - metal2
  15.1: width metal3 >= 3
  15.2: space metal3 >= 3
  15.3:
    - enclosure metal3, via2 >= 1
    - forbidden via2 - metal3

  # Via 3 and metal 4
  21.1: size via3 = 2
  21.2: space via3 >= 3
  21.3:
    - enclosure metal3, via3 >= 1
    - forbidden via3 - metal3
  22.1: width metal4 >= 3
  22.2: space metal4 >= 3
  22.3:
    - enclosure metal4, via3 >= 1
    - forbidden via3 - metal4

optional_rules:
  # Magic draws selects afresh when it writes a layout, and never checks the ones it reads. Libraries rely on that.
  selects:
    4.2: enclosure nselect + pselect, active >= 2
    4.4:
      - width nselect >= 3
      - space nselect >= 3
      - width pselect >= 3
      - space pselect >= 3
  # MOSIS asks for it, and Magic does not enforce it.
  wells:
    1.2: space nwell >= 18 unconnected
