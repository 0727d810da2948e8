;; A matrix of bytes times a vector of floats, four columns at once. Nearly all of the model's time is spent here, and
;; JavaScript takes several times as long over it, most of all in a process that has just started.
(module
  (import "model" "memory" (memory 1))

  ;; All but $rows and $columns are addresses. $columns must be a multiple of 8.
  (func (export "multiply")
    (param $bytes i32) (param $rows i32) (param $columns i32) (param $input i32) (param $output i32)
    (local $at i32) (local $end i32) (local $eight v128) (local $low v128) (local $high v128)
    (local.set $end (i32.add (local.get $input) (i32.shl (local.get $columns) (i32.const 2))))
    (loop $row
      (local.set $at (local.get $input))
      (local.set $low (v128.const f32x4 0 0 0 0))
      (local.set $high (v128.const f32x4 0 0 0 0))
      (loop $column
        (local.set $eight (v128.load8x8_s (local.get $bytes)))
        (local.set $low (f32x4.add (local.get $low) (f32x4.mul
          (f32x4.convert_i32x4_s (i32x4.extend_low_i16x8_s (local.get $eight)))
          (v128.load (local.get $at)))))
        (local.set $high (f32x4.add (local.get $high) (f32x4.mul
          (f32x4.convert_i32x4_s (i32x4.extend_high_i16x8_s (local.get $eight)))
          (v128.load offset=16 (local.get $at)))))
        (local.set $bytes (i32.add (local.get $bytes) (i32.const 8)))
        (br_if $column (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 32))) (local.get $end))))
      (local.set $low (f32x4.add (local.get $low) (local.get $high)))
      (f32.store (local.get $output) (f32.add
        (f32.add (f32x4.extract_lane 0 (local.get $low)) (f32x4.extract_lane 1 (local.get $low)))
        (f32.add (f32x4.extract_lane 2 (local.get $low)) (f32x4.extract_lane 3 (local.get $low)))))
      (local.set $output (i32.add (local.get $output) (i32.const 4)))
      (br_if $row (local.tee $rows (i32.sub (local.get $rows) (i32.const 1)))))))
