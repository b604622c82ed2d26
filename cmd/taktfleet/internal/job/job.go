package job

import (
	"errors"
	"fmt"
	"time"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/output"
	"github.com/taktfleet/taktfleet/vehsched/assume"
	"github.com/taktfleet/taktfleet/vehsched/keep"
	"github.com/taktfleet/taktfleet/vehsched/notice"
)

// Listener is how a job talks to its front end. Progress may be called on any
// goroutine, but never during another call.
type Listener interface {
	// Tell gives notes and warnings, which the result's report lists too.
	Tell(notices ...notice.Notice)
	// Say gives news of the moment, such as that the search was interrupted.
	Say(text string)
	Progress(p Progress)
	// Wrote names files, with slashes, that are complete in a folder.
	Wrote(dir string, names []string)
}

// Progress is the state of a running search.
type Progress struct {
	Text       string `json:"text"`     // all of the following, in a line
	Vehicles   int    `json:"vehicles"` // of the best plan; zero before the first
	LowerBound int    `json:"lower_bound"`
	Steps      []Step `json:"steps,omitempty"` // of savings
	// Ended says that the search is over. The other fields are then empty.
	Ended bool `json:"ended,omitempty"`
}

// Step is a fleet that savings has reached, and the lines or routes that it changes.
type Step struct {
	Vehicles int `json:"vehicles"`
	Changed  int `json:"changed"`
}

// Job is one request. Exactly one of its methods that take a context is called.
type Job struct {
	Settings
	// Started is when the time limit began to run.
	Started time.Time
	// Guard knows the files that the job has read, for a front end that writes more.
	Guard *output.Guard

	input    *Input
	listener *recorder
	answer   Answer // once there is one, for the report

	movesTrips bool               // on a whole day
	assumedDay *assume.AppliedDay // once a whole day has been read
	restsOn    []string
}

// New returns a job whose time limit starts now.
func New(input *Input, settings Settings, listener Listener) *Job {
	heard := &recorder{Listener: listener}
	return &Job{
		Settings: settings,
		Started:  time.Now(),
		Guard:    &output.Guard{Force: settings.Force, Listener: heard},
		input:    input,
		listener: heard,
	}
}

// recorder keeps what a listener is told, for the report.
type recorder struct {
	Listener
	told []notice.Notice
}

func (r *recorder) Tell(notices ...notice.Notice) {
	if len(notices) > 0 {
		r.told = append(r.told, notices...)
		r.Listener.Tell(notices...)
	}
}

func (j *Job) tell(notices ...notice.Notice) { j.listener.Tell(notices...) }

// warn is for warnings that name no setting.
func (j *Job) warn(texts []string) { j.tell(notice.Plain(notice.Warning, texts...)...) }

// reportNotes returns all that was told, the warnings first.
func (j *Job) reportNotes() []string {
	texts := notice.Texts(notice.Warning, j.listener.told)
	for _, n := range j.listener.told {
		if n.Level != notice.Warning {
			texts = append(texts, n.String())
		}
	}
	return texts
}

// aboutInput puts the input's name before an error of the planner, which knows no files.
func (j *Job) aboutInput(err error) error {
	return notice.At(j.input.path, err)
}

// validate checks the settings that are text. The readers check their own.
func (j *Job) validate() error {
	var errs []error
	check := func(name string, err error) {
		if err != nil {
			errs = append(errs, notice.Errorf("%s: %w", notice.Set(name), err))
		}
	}
	if j.TimeLimit != "" {
		_, err := ParseTime(j.TimeLimit, "s")
		check("time-limit", err)
	}
	check("max-wait", j.MaxWait.Validate())
	check("max-shift", j.MaxShift.Validate())
	check("least-change", j.LeastChange.Validate())
	check("short-change", j.ShortChange.Validate())
	check("reserve", j.Reserve.Validate())
	check("delay", j.validateDelay())
	check("long-change", j.LongChange.Validate())
	for _, word := range j.Keep {
		_, err := keep.Parse(word)
		check("keep", err)
	}
	return errors.Join(errs...)
}

// StoppedError says that the time limit or an interrupt came before there was any result.
type StoppedError struct {
	when string
}

func (e *StoppedError) Error() string {
	return fmt.Sprintf("%s, by the time limit or an interrupt", e.when)
}
