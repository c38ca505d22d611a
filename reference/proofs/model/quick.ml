(* What Extract.v puts in the place of Coq's own functions, for speed. *)

let cached sequence =
  let known = Hashtbl.create 16 in
  fun i ->
    match Hashtbl.find_opt known i with
    | Some term -> term
    | None ->
        let term = sequence i in
        Hashtbl.add known i term;
        term

let gcd = Z.gcd
let count_bits m = Z.of_int (Z.numbits m)
let shift n m = Z.shift_left m (Z.to_int n)
