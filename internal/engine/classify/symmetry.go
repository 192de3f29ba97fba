package classify

import (
	"slices"

	"certify/code"
	"certify/internal/trusted/tree"
)

func (w *worker) writeMap(g code.Isometry) {
	w.steps.Int(int(g.Shift))
	w.steps = append(w.steps, g.Perm...)
}

// file closes a node that has chosen a whole code, by the map onto its form.
func (w *worker) file() {
	form, err := w.labeller.Form(w.ctx, w.chosen)
	if err != nil {
		w.abandon(nil)
		return
	}
	w.work += 16 * w.Size * w.Space.N
	if !w.anchoring {
		w.steps.Int(int(tree.ImageMove))
	}
	w.writeMap(form.Map)
	w.note(form.Code)
}

// automorphisms writes and returns generators of the group that keeps the chosen
// words and the fixed coordinates, or nil. Those that permute within cells are
// needed only once the candidates are listed.
func (w *worker) automorphisms(listed bool) (generators []code.Isometry) {
	if len(w.chosen) > 0 {
		var err error
		if generators, err = w.labeller.Stabiliser(w.ctx, w.chosen, w.fixed); err != nil {
			w.abandon(nil)
		}
		w.work += 16 * len(w.chosen) * w.Space.N
	}
	for rest := code.Ones(w.Space.N) &^ w.fixed; listed && rest != 0; {
		cell := rest
		for _, c := range w.chosen {
			cell &= c ^ (c>>lowest(rest)&1 - 1)
		}
		if rest &^= cell; cell.Weight() > 1 {
			generators = append(generators, cycle(w.Space.N, cell))
		}
		if cell.Weight() > 2 {
			generators = append(generators, cycle(w.Space.N, code.Ones(2).Spread(cell)))
		}
	}
	if len(generators) == 0 {
		return nil
	}
	generators = generators[:min(len(generators), tree.MaxGenerators)]
	for _, g := range generators {
		w.steps.Int(int(tree.SymmetryMove))
		w.writeMap(g)
	}
	return generators
}

// cycle returns the permutation that moves each coordinate of cell to the next.
func cycle(n int, cell code.Word) code.Isometry {
	g := code.Isometry{Perm: make([]uint8, n)}
	for j := range g.Perm {
		switch later := cell &^ code.Ones(j+1); {
		case cell>>j&1 == 0:
			g.Perm[j] = uint8(j)
		case later != 0:
			g.Perm[j] = uint8(lowest(later))
		default:
			g.Perm[j] = uint8(lowest(cell))
		}
	}
	return g
}

// excludeImages removes from the candidates the images of v, and theirs.
func (f *frame) excludeImages(v code.Word, candidates set, generators []code.Isometry) {
	for dead := []code.Word{v}; len(dead) > 0; dead = dead[1:] {
		for _, g := range generators {
			if u := f.find(g.Apply(dead[0]), candidates); u >= 0 {
				candidates.remove(u)
				dead = append(dead, f.words[u])
			}
		}
	}
}

// lower brings the rooms of c and of its images below the present room of c.
func lower(r *rooms, c tree.Column, generators []code.Isometry) {
	room := int16(r.of(c) - 1)
	for orbit, i := []tree.Column{c}, 0; i < len(orbit); i++ {
		c = orbit[i]
		r[c.Bit][c.Coordinate] = min(r[c.Bit][c.Coordinate], room)
		for _, g := range generators {
			to := g.Perm[c.Coordinate]
			if image := (tree.Column{Coordinate: int(to), Bit: c.Bit ^ int(g.Shift>>to&1)}); !slices.Contains(orbit, image) {
				orbit = append(orbit, image)
			}
		}
	}
}
