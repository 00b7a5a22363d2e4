! A host that traps floating-point exceptions. It stops with a number if a check fails.
program trapping_host
  use, intrinsic :: ieee_exceptions
  use cracklife
  implicit none
  character(*), parameter :: panel = '"part": {"kind": "middle-tension", "state": "plane-stress"}'
  character(*), parameter :: c_star = '{"question": "c_star", "method": "fitted", ' // panel // &
    ', "material": {"kind": "norton"}, "values": {"width": 0.2, "thickness": 0.01, "load": 0.1, ' // &
    '"A": 1e-16, "n": 5}}'
  character(*), parameter :: life = '{"question": "fatigue_life", "toughness": false, ' // panel // &
    ', "law": {"kind": "paris"}, "values": {"width": 1e4, "thickness": 0.01, "load": 1e4, ' // &
    '"load_ratio": 0, "C": 1e-11, "m": 3, "threshold": 0, "af": 0.01}}'
  type(cracklife_model) :: model
  type(cracklife_map) :: map
  character(4096) :: path
  real(8) :: y, many(1, 3)
  real(8), volatile :: zero = 0
  logical :: raised(3)

  call get_command_argument(1, path)
  if (cracklife_map_load(map, path) /= CRACKLIFE_OK) error stop 1
  if (cracklife_prepare(model, c_star, varying="a") /= CRACKLIFE_OK) error stop 2
  if (cracklife_evaluate(model, 0.01d0, y) /= CRACKLIFE_OK) error stop 3
  if (cracklife_evaluate(model, -0.01d0, y) /= CRACKLIFE_OUT_OF_RANGE) error stop 4
  if (cracklife_evaluate(model, 0.5d0, y) /= CRACKLIFE_OUT_OF_RANGE) error stop 5
  if (cracklife_prepare(model, life, varying="a0") /= CRACKLIFE_OK) error stop 6
  if (cracklife_evaluate(model, 0d0, y) /= CRACKLIFE_OUT_OF_RANGE) error stop 7
  if (cracklife_evaluate(model, reshape([1d-3, -1d0, 1d300], [1, 3]), many) >= 0) error stop 8
  if (cracklife_output_name(model, 2)//" "//cracklife_output_unit(model, 2) /= "length m") error stop 10
  if (len(cracklife_output_name(model, 0)//cracklife_output_name(model, 4)) > 0) error stop 11
  call ieee_get_flag(ieee_usual, raised)
  if (any(raised)) error stop 9
  print *, many(1, 1)
  flush (6)
  ! The host's own traps must be back.
  print *, zero/zero
end program
