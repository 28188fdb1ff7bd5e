; For how many pairs of bytes is (low + high) / 2 the wrong midpoint, given that
; low <= high? For those whose sum overflows: 16384.
(set-logic QF_BV)
(declare-const low (_ BitVec 8))
(declare-const high (_ BitVec 8))
(assert (bvule low high))
(assert (distinct (bvlshr (bvadd low high) #x01) (bvadd low (bvlshr (bvsub high low) #x01))))
(check-sat)
