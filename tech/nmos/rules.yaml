# Mead and Conway's rules, in lambda. They have no numbers, so the names are ours. The form of a transistor is Arnold's.

derived:
  butting_cut: overlapping(overlapping(cut, poly), diffusion)
  plain_cut: cut - butting_cut
  gate: poly & diffusion - buried - grow(butting_cut, 1)
  depletion_gate: overlapping(gate, implant)
  enhancement_gate: outside(gate, implant)

rules:
  diffusion.width: width diffusion >= 2
  diffusion.space: space diffusion >= 3
  poly.width: width poly >= 2
  poly.space: space poly >= 2
  poly.diffusion: space poly, diffusion >= 1
  metal.width: width metal >= 3
  metal.space: space metal >= 3

  gate.width: width gate >= 2
  gate.extension:
    says: Poly and diffusion must each run on 2 lambda past a gate
    check:
      - corners gate require if convex then
        fills(poly, e0-90 .. e0-90*, 2) or fills(diffusion, e0-90 .. e0-90*, 2)
      - corners gate require if concave then fills(poly, e1 .. e0, 2) or fills(diffusion, e1 .. e0, 2)
      - corners poly - diffusion require if concave and empty(diffusion, e1 .. e0, 0) then empty(gate, in, 2)
      - corners diffusion - poly require if concave and empty(poly, e1 .. e0, 0) then empty(gate, in, 2)
  gate.bend:
    says: Round the outside of a bent gate, poly or diffusion must run on 2 lambda
    check:
      - corners gate require if convex and fills(poly - diffusion, e1 .. e0, 0) then fills(poly, out, 2)
      - corners gate require if convex and fills(diffusion - poly, e1 .. e0, 0) then fills(diffusion, out, 2)

  implant.width: width implant >= 2
  implant.enclosure:
    - enclosure implant, depletion_gate >= 1.5
    - forbidden depletion_gate - implant
  implant.gate: space implant, enhancement_gate >= 1.5

  cut.width: width cut >= 2
  cut.space: space cut >= 2
  cut.metal:
    - enclosure metal, cut >= 1
    - forbidden cut - metal
  cut.under:
    - enclosure poly + diffusion, cut >= 1
    - forbidden cut - poly - diffusion
  cut.gate: space plain_cut, gate >= 2
  cut.butting:
    says: A cut over both poly and diffusion must be a butting contact of 2 by 4 lambda, across the edge of the poly
    check:
      - area butting_cut >= 8
      - forbidden inside(butting_cut, poly)

  buried.width: width buried >= 2
  buried.poly: space buried, clear(poly, buried) >= 2
  buried.diffusion: space buried, clear(diffusion, buried) >= 2
