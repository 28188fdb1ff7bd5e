; In how many ways can 100 cents be paid in coins of 1, 5, 10 and 25? In 242.
(set-logic QF_LIA)
(declare-const pennies Int)
(declare-const nickels Int)
(declare-const dimes Int)
(declare-const quarters Int)
(assert (and (>= pennies 0) (>= nickels 0) (>= dimes 0) (>= quarters 0)))
(assert (= (+ pennies (* 5 nickels) (* 10 dimes) (* 25 quarters)) 100))
(check-sat)
