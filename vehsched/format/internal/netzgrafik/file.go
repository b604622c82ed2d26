package netzgrafik

import (
	"cmp"

	"github.com/taktfleet/taktfleet/vehsched/internal/jsonfile"
)

// file is the part of the editor's file that we read.
type file struct {
	nodeList      []node
	sections      []section
	trainruns     []trainrun
	categoryList  []category
	frequencyList []frequency
	timeList      []timeCategory
	resources     []resource

	document *jsonfile.Document
	unknown  []string // fields that the editor did not have when this was written
}

// The fields of each kind of element: those that are read, and after the bar
// those that are known to leave trains and times alone.
const (
	nodeFields = "id betriebspunktName fullName positionX positionY ports transitions connections connectionTime perronkanten resourceId trainrunCategoryHaltezeiten | " +
		"symmetryAxis warnings labelIds labels isCollapsed"
	sectionFields = "trainrunId sourceNodeId targetNodeId sourcePortId targetPortId sourceSymmetry targetSymmetry " +
		"sourceDeparture sourceArrival targetDeparture targetArrival travelTime backwardTravelTime | " +
		"id numberOfStops resourceId specificTrainrunSectionFrequencyId path warnings labels"
	trainrunFields  = "id name categoryId frequencyId trainrunTimeCategoryId direction | labelIds labels"
	categoryFields  = "id name shortName fachCategory minimalTurnaroundTime sectionHeadway nodeHeadwayStop nodeHeadwayNonStop | order colorRef linePatternRef"
	frequencyFields = "id frequency offset | order name shortName linePatternRef colorRef"
	resourceFields  = "id capacity |"
	timeFields      = "id dayTimeInterval weekday | order name shortName linePatternRef colorRef"
)

type node struct {
	ID          id
	Code        name `json:"betriebspunktName"`
	FullName    name
	PositionX   decimal
	PositionY   decimal
	Ports       []struct{ ID id }
	Connections []struct{ Port1ID, Port2ID id }
	Transitions []struct {
		Port1ID, Port2ID id
		IsNonStopTransit bool
	}
	ConnectionTime field[seconds]
	Platforms      field[id] `json:"perronkanten"`
	ResourceID     field[id]
	LeastDwells    map[string]struct{ Haltezeit field[seconds] } `json:"trainrunCategoryHaltezeiten"`
}

func (n *node) label() string { return cmp.Or(string(n.Code), "node "+n.ID.String()) }

// resource holds the capacity that the planner sets for a node.
type resource struct {
	ID       id
	Capacity field[id]
}

type section struct {
	TrainrunID                     id
	SourceNodeID, TargetNodeID     id
	SourcePortID, TargetPortID     id
	SourceSymmetry, TargetSymmetry *bool
	SourceDeparture, SourceArrival moment
	TargetDeparture, TargetArrival moment
	TravelTime, BackwardTravelTime moment
}

type moment struct {
	Time            *seconds
	ConsecutiveTime *seconds // counts on along the trainrun
	Lock            bool
}

type trainrun struct {
	ID             id
	Name           name
	CategoryID     id
	FrequencyID    id
	TimeCategoryID id `json:"trainrunTimeCategoryId"`
	Direction      string
}

type category struct {
	ID              id
	Name, ShortName name
	DwellClass      string         `json:"fachCategory"`
	Turnaround      field[seconds] `json:"minimalTurnaroundTime"`
	Headway         field[seconds] `json:"sectionHeadway"`
	StopHeadway     field[seconds] `json:"nodeHeadwayStop"`
	PassHeadway     field[seconds] `json:"nodeHeadwayNonStop"`
}

type frequency struct {
	ID       id
	Interval seconds `json:"frequency"`
	Offset   seconds
}

type timeCategory struct {
	ID              id
	DayTimeInterval []struct{}
	Weekday         []decimal
}
