package vehsched

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/taktfleet/taktfleet/lp"
	"github.com/taktfleet/taktfleet/lp/mps"
	"github.com/taktfleet/taktfleet/vehsched/internal/cover"
	"github.com/taktfleet/taktfleet/vehsched/internal/milp"
	"github.com/taktfleet/taktfleet/vehsched/internal/model"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// Model names one of the paper's mixed-integer programs. The objective of each
// is the number of vehicles.
type Model string

// The models.
const (
	CirculationsModel Model = "circulations" // LinToVeh, with every circulation listed
	TimetableModel    Model = "timetable"    // LinVehToTim, for a solution of LinToVeh
	IntegratedModel   Model = "integrated"   // LinToTimVeh, as in Appendix A
)

// WriteModel writes a model in MPS format, for another solver. For TimetableModel
// it first looks for circulations as Circulations does, within the options' limits.
// CirculationsModel knows no times; the others keep every requirement.
// It writes nothing if the model is too large, or not ready when the context ends.
func WriteModel(ctx context.Context, w io.Writer, linePlan *lineplan.LinePlan, which Model, options Options) error {
	m, err := prepare(linePlan, options)
	if err != nil {
		return err
	}
	var problem *lp.Problem
	switch which {
	case CirculationsModel:
		if m.Requires(model.OnlyTurn, model.NeverTurn) {
			return errors.New("the circulations model cannot express turns, since it leaves the order of trips open; the timetable and integrated models can")
		}
		problem, _, err = cover.Model(ctx, m, options.Rule)
	case TimetableModel:
		problem, err = timetableModel(ctx, m, options)
	case IntegratedModel:
		problem, err = milp.IntegratedModel(ctx, m, options.Rule)
	default:
		return fmt.Errorf("unknown model %q: use %s, %s or %s", which, CirculationsModel, TimetableModel, IntegratedModel)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil {
		return err
	}
	return mps.Write(w, problem)
}

func timetableModel(ctx context.Context, m *model.Model, options Options) (*lp.Problem, error) {
	limited, cancel := options.limit(ctx)
	defer cancel()
	found, err := findTours(limited, m, options.search())
	if err != nil {
		return nil, err
	}
	if found.cycles == nil {
		return nil, errors.New("no circulations were found within the limit, so there is no timetable model")
	}
	return milp.TimetableModel(ctx, m, found.cycles)
}
