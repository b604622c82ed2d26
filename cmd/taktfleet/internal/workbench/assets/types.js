// What the server sends. The Go types of the same names say what the fields mean.

/**
 * @typedef {{name: string, value?: string}} Setting
 * @typedef {{level: string, place?: string, text: string, settings?: Setting[]}} Notice
 * @typedef {string | number | boolean | string[]} SettingValue
 * @typedef {Record<string, SettingValue>} Settings
 *
 * @typedef {{name: string, heading: string, kind: string, list?: string, choices?: string[], required?: boolean, key?: boolean}} Column
 * @typedef {{name: string, title: string, about: string, period: boolean, day: boolean, columns: Column[]}} Table
 * @typedef {{table: string, rows: string[][]}} Grid
 * @typedef {{table?: string, row?: number, column?: string, cause: string, nearest?: string}} RowError
 *
 * @typedef {object} Control
 * @property {string} name
 * @property {string} label
 * @property {"text" | "count" | "list" | "choice" | "switch" | "ticks" | "own"} kind
 * @property {"input" | "reading" | "limits" | "search"} place
 * @property {string} [hint]
 * @property {string} [savings_hint]
 * @property {string[]} [choices]
 *
 * @typedef {{id: string, title: string, about: string}} Example
 * @typedef {{tables: Table[], controls: Control[], examples: Example[], largest_upload: number}} Catalog
 *
 * @typedef {{text: string, vehicles: number, lower_bound: number, steps?: {vehicles: number, changed: number}[]}} Progress
 * @typedef {{label: string, value: string}} Figure
 *
 * @typedef {object} Brief
 * @property {string} id
 * @property {string} question
 * @property {boolean} whole_day
 * @property {string} status
 * @property {number} vehicles
 * @property {number} lower_bound
 * @property {Notice} headline
 * @property {string[]} [saving]
 * @property {Notice[]} [remarks]
 * @property {string[]} [rests_on]
 * @property {Figure[]} [figures]
 * @property {boolean} [broken]
 * @property {boolean} [stopped]
 *
 * @typedef {object} Variant
 * @property {number} id
 * @property {string} name
 * @property {number} revision
 * @property {string} question
 * @property {Settings} settings
 * @property {Grid[]} tables
 * @property {number} undos
 * @property {number} redos
 * @property {boolean} has_days
 * @property {boolean} whole_day
 * @property {string[]} controls
 * @property {string[]} keepable
 * @property {"stale" | "running" | "saving" | "fresh" | "failed"} state
 * @property {Progress} [progress]
 * @property {Notice} [error]
 * @property {RowError[]} [problems]
 * @property {boolean} [impossible]
 * @property {Brief} [answer]
 * @property {string} command
 *
 * @typedef {object} Study
 * @property {number} version
 * @property {string} folder
 * @property {{name: string}} [input]
 * @property {Variant[]} variants
 * @property {{id: number, input: string, variants: number}[]} [earlier]
 *
 * @typedef {{summary: string, texts: string[]}} Losses
 * @typedef {{rows?: Grid[], replaces?: boolean, move?: string[], settings?: Settings}} Decision
 * @typedef {{number: number, text: string, details?: string[], alone?: boolean, accept?: Decision, refuse?: Decision}} Change
 * @typedef {{vehicles: number, effort: string, proven: boolean, changes?: Change[], given_up?: Losses, figures?: Figure[]}} Step
 * @typedef {{text: string, vehicles: number, take?: Decision}} Way
 * @typedef {{target: string, label: string, back?: string}} Movable
 * @typedef {{trip: string, label: string, stop: string, time: number}} TripEnd
 * @typedef {{arrival: TripEnd, departure: TripEnd}} Turn
 *
 * @typedef {object} Details
 * @property {string} id
 * @property {Notice[]} [notices]
 * @property {string[]} [conflict]
 * @property {Losses} [given_up]
 * @property {number} [today]
 * @property {Step[]} [steps]
 * @property {number} [written_step]
 * @property {Way[]} [ways]
 * @property {string} [ruled_out]
 * @property {string} [reserve]
 * @property {Movable[]} [movables]
 * @property {Turn[]} [turns]
 *
 * @typedef {{place: string, text: string, slip: string, date?: string, stake?: string}} Suspect
 * @typedef {{place: string, columns: {title: string, name: string, holds: string, role: string}[], rows: string[][]}} SheetTable
 * @typedef {{reason: string, tables: SheetTable[] | null, roles: {name: string, meaning: string}[]}} Preview
 *
 * @typedef {object} Reading
 * @property {{name: string, value: string}[]} [facts]
 * @property {Suspect[]} [suspects]
 * @property {Notice[]} [notices]
 * @property {{typical: string, dates: {date: string, weekday: string, trips: number}[]}} [dates]
 * @property {Notice} [error]
 * @property {Preview} [preview]
 *
 * @typedef {{tables?: Grid[], names?: Record<string, string[]>, error?: Notice}} Assumed
 * @typedef {{name: string, size: number}} ResultFile
 * @typedef {{title: string, rows: {label: string, cells: string[]}[] | null}} ComparisonTable
 * @typedef {{ids: number[], tables?: ComparisonTable[], notes?: string[], has_report: boolean}} Comparison
 */

export {};
