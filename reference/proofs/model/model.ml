(* Runs the extracted definitions. It answers each line of its input with one line, and only converts numbers.

   A list is its length and then its members. Doubles are in hexadecimal, and fractions are answered as p/q.
   AXIS is: degree, list of knots, span, order of the derivative, point.

     B AXIS               the B-splines span - degree - 1 .. span + 1, by their definition on the whole line
     piece AXIS           the pieces of the active ones
     sum AXES COEFFS      the derivative of the tensor product; the coefficients are row-major
     insert AXIS COEFFS   the knots and then the coefficients, with the point inserted in the span
     triangle AXIS COEFFS, horner AXIS COEFFS      the value in doubles
     constants DEGREE     K_triangle, K_horner, C_judge, floor_proved and floor_judge *)
module E = Extracted

let rec natural n = if n = 0 then E.O else E.S (natural (n - 1))
let rec count = function E.O -> 0 | E.S n -> 1 + count n

let to_fraction x =
  let q = Q.of_float x in
  { E.qnum = Q.num q; E.qden = Q.den q }

let show_fraction { E.qnum; E.qden } = Z.to_string qnum ^ "/" ^ Z.to_string qden

let to_double x =
  let significand, exponent = Float.frexp (Float.abs x) in
  let size = E.make_double (Z.of_float (Float.ldexp significand 53)) (Z.of_int (exponent - 53)) in
  if Float.sign_bit x then E.negate size else size

let show_double a =
  let signed negative x = if negative then -.x else x in
  Printf.sprintf "%h"
    (match a with
    | E.B754_zero negative -> signed negative 0.
    | E.B754_infinity negative -> signed negative Float.infinity
    | E.B754_nan -> Float.nan
    | E.B754_finite (negative, m, e) -> signed negative (Float.ldexp (Z.to_float m) (Z.to_int e)))

(* A finite sequence goes on with its first and last terms. *)
let sequence convert terms =
  let terms = Array.map (fun x -> lazy (convert x)) terms in
  fun i -> Lazy.force terms.(max 0 (min (Z.to_int i) (Array.length terms - 1)))

let terms first last f = List.init (last - first + 1) (fun j -> show_fraction (f (Z.of_int (first + j))))

type axis = { n : int; knots : float array; l : int; order : int; x : float }

let read_int input = Scanf.bscanf input " %d" Fun.id
let read_float input = Scanf.bscanf input " %s" float_of_string
let read_list read input = Array.init (read_int input) (fun _ -> read input)

let read_axis input =
  let n = read_int input in
  let knots = read_list read_float input in
  let l = read_int input in
  let order = read_int input in
  { n; knots; l; order; x = read_float input }

let size a = Array.length a.knots - a.n - 1

let sum axes coefficients =
  let exact a =
    { E.knots = sequence to_fraction a.knots; E.degree = natural a.n; E.span = Z.of_int a.l;
      E.order = natural a.order; E.point = to_fraction a.x }
  in
  let exact_axes = Array.map exact axes and c = sequence to_fraction coefficients in
  let listed = List.init (Array.length axes) natural in
  let place index = List.fold_left (fun p v -> Z.add (Z.mul p (Z.of_int (size axes.(count v)))) (index v)) Z.zero listed in
  E.sum_out E.fractions (fun v -> exact_axes.(count v)) listed (fun index -> c (place index)) (fun _ -> Z.zero)

let insert a coefficients =
  let t = sequence to_fraction a.knots and m = Z.of_int a.l and z = to_fraction a.x in
  terms 0 (Array.length a.knots) (E.inserted_knots t m z)
  @ terms 0 (size a) (E.inserted_coefficients E.fractions t (natural a.n) (sequence to_fraction coefficients) m z)

let in_doubles algorithm a coefficients =
  let t = sequence to_double a.knots and c = sequence to_double coefficients in
  [ show_double (algorithm t (natural a.n) (Z.of_int a.l) c (to_double a.x)) ]

let answer input =
  let with_coefficients read f =
    let first = read input in
    f first (read_list read_float input)
  in
  match Scanf.bscanf input " %s" Fun.id with
  | "B" ->
      let a = read_axis input in
      terms (a.l - a.n - 1) (a.l + 1) (E.b E.fractions (sequence to_fraction a.knots) (natural a.n) (to_fraction a.x))
  | "piece" ->
      let a = read_axis input in
      terms (a.l - a.n) a.l
        (E.piece E.fractions (sequence to_fraction a.knots) (natural a.n) (Z.of_int a.l) (to_fraction a.x))
  | "sum" -> [ show_fraction (with_coefficients (read_list read_axis) sum) ]
  | "insert" -> with_coefficients read_axis insert
  | "triangle" -> with_coefficients read_axis (in_doubles (E.de_boor E.doubles))
  | "horner" -> with_coefficients read_axis (in_doubles E.on_piece)
  | "constants" ->
      let n = Z.of_int (read_int input) in
      List.map Z.to_string [ E.k_triangle n; E.k_horner n; E.c_judge n; E.floor_proved; E.floor_judge ]
  | other -> failwith ("there is no request '" ^ other ^ "'")

let () =
  try
    while true do
      print_endline (String.concat " " (answer (Scanf.Scanning.from_string (input_line stdin))))
    done
  with End_of_file -> ()
