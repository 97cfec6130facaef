name: Analog Circuits
uuid: 762a78d4-9f05-402f-a2f4-83a285488467
source: SDOI 2015
license: unknown
type: scoring
grading:
  objective: max
  show_test_data_groups: true
limits:
  memory: 512
  # problemtools rounds the slowest accepted run, times this, up to whole seconds: the statement's 1.
  time_multiplier: 1
validator_flags: case_sensitive
