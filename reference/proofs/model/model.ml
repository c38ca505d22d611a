(* Runs the extracted definitions. It answers each line of its input with one line, and only converts numbers.

   A list is its length and then its members. Doubles are in hexadecimal, and fractions are answered as p/q.
   AXIS is: degree, list of knots, span, order of the derivative, point.

     B AXIS               the B-splines span - degree - 1 .. span + 1, by their definition on the whole line
     piece AXIS           the pieces of the active ones
     sum AXES COEFFS      the derivative of the tensor product; the coefficients are row-major
     insert AXIS COEFFS   the knots and then the coefficients, with the point inserted in the span
     triangle AXIS COEFFS, horner AXIS COEFFS      the value in doubles
     constants DEGREE     K_triangle, K_horner, C_judge, floor_proved and floor_judge
     scales AXIS COEFFS   S and M of a curve
     quotient AXES COEFFS WEIGHTS                  the derivative and its S; WEIGHTS may be empty
     cell AXIS END COEFFS the terms on [point, END], then on its lower and upper halves, and of one degree more
     elevate AXIS AXIS COEFFS                      the coefficients that are active on the second axis
     integral AXIS COEFFS the antiderivative at the point
     format FORMAT        its bits and range; FORMAT is float32 or float64
     basis FORMAT TERM FUSING FUSED AXIS COEFFS, steps FORMAT STEP AXIS COEFFS
                          a usual algorithm; its options are numbered from 0, in the order of Usual.v
     engine ROWS AXES COEFFS WEIGHTS ABSOLUTE      the value and the printed bound; with weights, ROWS has a row for
                          each derivative up to the one wanted
     counts DEGREES       K_row for the triangles, the pieces, spaced, cubic and windows, and then K_engine *)
module E = Extracted

let rec natural n = if n = 0 then E.O else E.S (natural (n - 1))
let rec count = function E.O -> 0 | E.S n -> 1 + count n

let to_fraction x =
  let q = Q.of_float x in
  { E.qnum = Q.num q; E.qden = Q.den q }

let show_fraction { E.qnum; E.qden } = Z.to_string qnum ^ "/" ^ Z.to_string qden

let to_number format x =
  let significand, exponent = Float.frexp (Float.abs x) in
  let size = E.make format (Z.of_float (Float.ldexp significand 53)) (Z.of_int (exponent - 53)) in
  if Float.sign_bit x then E.negate format size else size

let to_double = to_number E.binary64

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

let doubles = E.floats E.binary64

let axis convert a =
  { E.knots = sequence convert a.knots; E.degree = natural a.n; E.span = Z.of_int a.l; E.order = natural a.order;
    E.point = convert a.x }

(* The number of axes, and each by its index. *)
let all_axes convert axes =
  let converted = Array.map (axis convert) axes in
  (natural (Array.length axes), fun v -> converted.(count v))

let net convert axes coefficients =
  let c = sequence convert coefficients and listed = List.init (Array.length axes) natural in
  fun index -> c (List.fold_left (fun p v -> Z.add (Z.mul p (Z.of_int (size axes.(count v)))) (index v)) Z.zero listed)

let orders axes = List.map (fun a -> natural a.order) (Array.to_list axes)

let sum axes coefficients =
  let listed = List.init (Array.length axes) natural in
  E.sum_out E.fractions (snd (all_axes to_fraction axes)) listed (net to_fraction axes coefficients) (fun _ -> Z.zero)

let scales a coefficients =
  let of_curve scale = scale E.fractions E.fraction_division (axis to_fraction a) (sequence to_fraction coefficients) in
  List.map show_fraction [ of_curve E.curve_S; of_curve E.curve_M ]

let quotient axes coefficients weights =
  let d, exact = all_axes to_fraction axes and c = net to_fraction axes coefficients in
  let with_weights f = f E.fractions E.fraction_division d exact c (net to_fraction axes weights) (orders axes) in
  List.map show_fraction
    (if weights = [||] then [ sum axes coefficients; E.tensor_S E.fractions E.fraction_division d exact c ]
     else [ with_weights E.quotient; with_weights E.quotient_S ])

let cell (a, last) coefficients =
  let { E.knots; E.degree; E.span; E.point; _ } = axis to_fraction a in
  let form = E.on_cell E.fractions knots degree span (sequence to_fraction coefficients) point (to_fraction last) in
  List.concat_map (terms 0 a.n) [ form; E.lower_half E.fractions degree form; E.upper_half E.fractions degree form ]
  @ terms 0 (a.n + 1) (E.raised E.fractions degree form)

let elevate (a, higher) coefficients =
  let { E.knots; E.degree; E.span; _ } = axis to_fraction a in
  terms (higher.l - higher.n) higher.l
    (E.elevated E.fractions knots degree span (sequence to_fraction coefficients) (sequence to_fraction higher.knots))

let integral a coefficients =
  let { E.knots; E.degree; E.span; E.point; _ } = axis to_fraction a in
  let c = E.integrated E.fractions knots degree Z.zero (sequence to_fraction coefficients) in
  [ show_fraction (E.spline E.fractions knots (E.S degree) span c point) ]

let read_word input = Scanf.bscanf input " %s" Fun.id
let read_format input = List.assoc (read_word input) [ ("float32", E.binary32); ("float64", E.binary64) ]
let read_option options input = List.nth options (read_int input)
let fusings = [ E.Unfused; E.First_fused; E.Second_fused ]

let read_basis format input =
  let term = read_option [ E.By_weight; E.By_reciprocal; E.By_share; E.By_share_of_distances ] input in
  let fusing = read_option fusings input in
  let add_up = read_option [ E.in_turn; E.fused_in_turn ] input in
  fun a c -> add_up format (E.basis_terms format term fusing a c) (E.active a.E.degree a.E.span)

let read_steps format input =
  E.by_steps format (read_option (List.map (fun f -> E.Weighted f) fusings @ [ E.Corrected; E.Corrected_fused ]) input)

let usual read_algorithm input =
  let format = read_format input in
  let algorithm = read_algorithm format input in
  let a = axis (to_number format) (read_axis input) in
  [ show_double (algorithm a (sequence (to_number format) (read_list read_float input))) ]

let rows =
  [ ("triangles", E.Triangles); ("pieces", E.Horner_pieces); ("spaced", E.Spaced false); ("cubic", E.Cubic false);
    ("components", E.Windows false); ("spaced-single", E.Spaced true); ("cubic-single", E.Cubic true);
    ("tensor", E.Windows true) ]

let engine input =
  let taken = read_list (fun input -> List.assoc (read_word input) rows) input in
  let axes = read_list read_axis input in
  let c = net to_double axes (read_list read_float input) in
  let weights = read_list read_float input in
  let d, axis = all_axes to_double axes and k = orders axes in
  let degrees v = (axis v).E.degree in
  let run, roundings =
    if weights = [||] then ((fun join -> E.engine join taken.(0) d axis), E.k_engine d degrees)
    else
      let row = List.combine (E.below k) (Array.to_list taken) and w = net to_double axes weights in
      ((fun join c -> E.with_weights join (fun j -> List.assoc j row) d axis c w k), E.k_weights d degrees k)
  in
  let scale = run doubles.E.add0 (fun index -> E.magnitude E.binary64 (c index)) in
  List.map show_double [ run doubles.E.subtract c; E.printed_bound roundings scale (to_double (read_float input)) ]

let counts degrees =
  let d = natural (Array.length degrees) and n v = natural degrees.(count v) in
  let of_rows = List.filteri (fun i _ -> i < 5) (List.map (fun (_, row) -> E.k_row row d n) rows) in
  List.map (fun k -> string_of_int (count k)) (of_rows @ [ E.k_engine d n ])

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
  let both read_first read_second input =
    let first = read_first input in
    (first, read_second input)
  in
  match read_word input with
  | "B" ->
      let a = read_axis input in
      terms (a.l - a.n - 1) (a.l + 1) (E.b E.fractions (sequence to_fraction a.knots) (natural a.n) (to_fraction a.x))
  | "piece" ->
      let a = read_axis input in
      terms (a.l - a.n) a.l
        (E.piece E.fractions (sequence to_fraction a.knots) (natural a.n) (Z.of_int a.l) (to_fraction a.x))
  | "sum" -> [ show_fraction (with_coefficients (read_list read_axis) sum) ]
  | "insert" -> with_coefficients read_axis insert
  | "triangle" -> with_coefficients read_axis (in_doubles (E.de_boor doubles))
  | "horner" -> with_coefficients read_axis (in_doubles E.on_piece)
  | "constants" ->
      let n = Z.of_int (read_int input) in
      List.map Z.to_string [ E.k_triangle n; E.k_horner n; E.c_judge n; E.floor_proved; E.floor_judge ]
  | "scales" -> with_coefficients read_axis scales
  | "quotient" -> with_coefficients (both (read_list read_axis) (read_list read_float)) (fun (axes, c) -> quotient axes c)
  | "cell" -> with_coefficients (both read_axis read_float) cell
  | "elevate" -> with_coefficients (both read_axis read_axis) elevate
  | "integral" -> with_coefficients read_axis integral
  | "format" ->
      let format = read_format input in
      List.map Z.to_string [ format.E.bits; format.E.range ]
  | "basis" -> usual read_basis input
  | "steps" -> usual read_steps input
  | "engine" -> engine input
  | "counts" -> counts (read_list read_int input)
  | other -> failwith ("there is no request '" ^ other ^ "'")

let () =
  try
    while true do
      print_endline (String.concat " " (answer (Scanf.Scanning.from_string (input_line stdin))))
    done
  with End_of_file -> ()
