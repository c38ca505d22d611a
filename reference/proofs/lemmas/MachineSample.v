(* The sample in floating point, as a curve and as a surface, and the hypotheses that it meets. *)
From Flocq Require Import IEEE754.BinarySingleNaN.
From Splinecert Require Import Sample WeightsBound NoFalseAlarm.

Definition even_knot (i : Z) : Z := Z.max (-9) (Z.min (2 * i - 9) 9).
Definition sample_axis (F : Format) (knots : Z -> Z) (r : nat) : Axis (T := number F) :=
  Build_Axis (fun i => whole (knots i)) 3 5 r (whole 2).

(* In single precision, with its first derivative. *)
Definition slim_axis := sample_axis binary32 whole_knot 1.
Definition slim_coefficient (i : Z) : number binary32 := whole (whole_coefficient i).

(* In doubles: with the first derivative along every axis; and with values, on those knots or on even ones. *)
Definition sloped (_ : nat) := sample_axis binary64 whole_knot 1.
Definition plain (_ : nat) := sample_axis binary64 whole_knot 0.
Definition evenly (_ : nat) := sample_axis binary64 even_knot 0.
Definition wide_coefficient (i : Z) : double := whole (whole_coefficient i).
Definition net (j : nat -> Z) : double := whole (whole_coefficient (j 0%nat) * j 1%nat).
Definition net_weight (j : nat -> Z) : double := if Z.even (j 0%nat + j 1%nat) then whole 1 else whole 3.

Definition suitable (knots : Z -> Z) : Prop :=
  ((forall i j, i <= j -> knots i <= knots j) /\ (forall i, Z.abs (knots i) <= 9) /\ knots 5 <= 2 < knots 6)%Z.

Lemma both_suit : suitable whole_knot /\ suitable even_knot.
Proof. unfold suitable, whole_knot, even_knot. repeat split; try easy; intros; compare_indices; lia. Qed.

Lemma small_whole F m : (24 <= bits F)%Z -> (Z.abs m <= 1000)%Z ->
  finite (whole m : number F) /\ real (whole m : number F) = IZR m.
Proof. intros ?%(Z.pow_le_mono_r 2) ?; [apply whole_exact|]; lia. Qed.

Lemma sample_knots F knots (t := fun i => whole (knots i) : number F) : (24 <= bits F)%Z -> suitable knots ->
  nondecreasing (reals_of t) /\ (forall i, finite t[i] /\ Rabs (real t[i]) <= 9) /\ 1 <= real t[5 + 1] - real t[5] /\
  finite (whole 2 : number F) /\ real t[5] <= real (whole 2 : number F) <= real t[5 + 1].
Proof.
  intros Bits (Order & Size & Inside). destruct (small_whole F 2 Bits) as [? ->]; [lia|].
  assert (Each : forall i, finite t[i] /\ real t[i] = IZR (knots i))
    by (intros i; apply small_whole; [|specialize (Size i)]; lia).
  split; [intros i j ?; unfold reals_of; rewrite !(proj2 (Each _)); auto using IZR_le|].
  split; [intros i; destruct (Each i) as [? ->]; rewrite <- abs_IZR; auto using IZR_le|].
  rewrite !(proj2 (Each _)), <- minus_IZR. repeat split; trivial; apply IZR_le; cbn; lia.
Qed.

Lemma slim_width : width slim_axis = 4.
Proof.
  unfold width. change (Rmax 1 (real (whole 4 : number binary32) - real (whole 0 : number binary32)) = 4).
  rewrite !(fun m H => proj2 (small_whole binary32 m (Z.le_refl _) H)), Rmax_right by (lia || lra). ring.
Qed.

Lemma slim_sizes : roundoff binary32 = / 16777216 /\ 0 < smallest_normal binary32 <= / 4.
Proof. split; [reflexivity|]. split; [apply bpow_gt_0 | now apply (two_le _ (-2))]. Qed.

Lemma slim_placed : well_placed slim_axis.
Proof.
  destruct (sample_knots binary32 whole_knot (Z.le_refl _) (proj1 both_suit)) as (Order & Knots & ? & ? & ?).
  split; [split; [exact Order | unfold reals_of; lra]|]. split; [apply Knots|].
  split; [rewrite slim_width; pose proof slim_sizes; lra | auto].
Qed.

Lemma slim_bits : enough_bits slim_axis.
Proof. unfold enough_bits. rewrite (proj1 slim_sizes). cbn [slim_axis sample_axis degree INR]. lra. Qed.

Lemma slim_basis_in_range : basis_in_range slim_axis slim_coefficient.
Proof.
  pose proof (scales_in_order slim_axis slim_coefficient slim_placed).
  assert (0 <= judges_floor slim_axis slim_coefficient).
  { apply Rmult_le_pos; [apply bpow_ge_0 | apply Rle_trans with (2 := Rmax_l _ _); lra]. }
  unfold basis_in_range. rewrite slim_width, (proj1 slim_sizes). change (degree _) with 3%nat.
  change (_ + 1)%nat with 2%nat. cbn [INR]. lra.
Qed.

Lemma slim_differences_in_range : differences_in_range slim_axis slim_coefficient.
Proof.
  right. eapply Rle_trans; [|apply largest_bounds with (i := 4%Z); now cbn]. cbv beta. rewrite slim_width, size_eq.
  rewrite (proj2 (small_whole binary32 4 (Z.le_refl _) ltac:(lia)) : real (slim_coefficient 4) = 4), Rabs_pos_eq by lra.
  change (order _) with 1%nat. pose proof slim_sizes. lra.
Qed.

Definition slim_terms := basis_terms by_share_of_distances first_fused slim_axis slim_coefficient.

Lemma slim_sum_finite : finite (fused_in_turn slim_terms (active 3 5)).
Proof. now vm_compute. Qed.

Lemma slim_steps_finite : finite (by_steps corrected slim_axis slim_coefficient).
Proof. now vm_compute. Qed.

(* Axes that are the sample's but for their degrees and orders. *)
Lemma sample_in_range knots d (axis : nat -> Axis) e : suitable knots -> (4 <= e)%Z ->
  (forall v, axis v = Build_Axis (fun i => whole (knots i)) (degrees axis v) 5 (orders axis v) (whole 2)) ->
  ((1 <=? d)%nat && (K_engine d (degrees axis) <=? 2 ^ 20)%Z &&
   forallb (fun v => (orders axis v <=? degrees axis v) && (degrees axis v <=? 25))%nat (seq 0 d))%bool = true ->
  axes_in_range d axis e.
Proof.
  intros (Order & Knots & ? & ? & ?)%(sample_knots binary64 knots) Large Same
    [[?%Nat.leb_le ?%Z.leb_le]%andb_prop Each]%andb_prop; [|easy].
  do 2 (split; trivial). intros v Hv%in_axes. rewrite forallb_forall in Each.
  apply Each, andb_prop in Hv as [?%Nat.leb_le ?%Nat.leb_le].
  assert (16 <= two e) by now apply (bpow_le radix2 4). assert (two (- e) <= 1) by (apply (bpow_le radix2 _ 0); lia).
  rewrite Same. split; trivial. split; [intros i; destruct (Knots i); split; [trivial | lra]|]. split; [lra | auto].
Qed.

(* Tries each active coefficient of a net that depends on two indices. *)
Lemma sample_net (axis : nat -> Axis) (c : Coefficients)
  (at_pair := fun i j => c (fun v => if (v =? 0)%nat then i else j)) :
  (forall j, c j = at_pair (j 0%nat) (j 1%nat)) ->
  forallb (fun i => forallb (fun j => is_finite (at_pair i j) && less (magnitude (at_pair i j)) (whole 1000))%bool
                            (active (degrees axis 1) (span (axis 1%nat))))
                              (active (degrees axis 0) (span (axis 0%nat))) = true ->
  (forall j, is_active axis j -> finite (c j)) /\ at_most axis 1000 c.
Proof.
  intros Same Check.
  enough (Each : forall j, is_active axis j -> finite (c j) /\ Rabs (real (c j)) <= 1000)
    by (split; intros j ?; now apply Each).
  intros j Active. rewrite forallb_forall in Check. specialize (Check _ (proj2 (in_active _ _ _) (Active 0%nat))).
  rewrite forallb_forall in Check. specialize (Check _ (proj2 (in_active _ _ _) (Active 1%nat))).
  rewrite <- Same in Check.
  apply andb_prop in Check as [Finite Less]. split; trivial.
  destruct (small_whole binary64 1000) as [? Value]; try easy.
  rewrite less_exact, Value in Less by (trivial; unfold finite, magnitude; now rewrite is_finite_Babs).
  unfold real, magnitude in *. rewrite B2R_Babs in Less. cbn [less reals] in Less. destruct Rlt_dec; [lra | easy].
Qed.

Lemma sample_moderate e axis c (P : Prop) : (10 <= e)%Z ->
  (forall j, is_active axis j -> finite (c j)) /\ at_most axis 1000 c -> P ->
  (forall j, is_active axis j -> finite (c j)) /\ at_most axis (two e) c /\ P.
Proof.
  intros Large%(bpow_le radix2) [? Most] ?. repeat split; trivial. intros j ?%Most. change (two 10) with 1024 in Large.
  lra.
Qed.

Ltac by_trying := apply sample_net; [reflexivity | now vm_compute].
Ltac in_range_on knots := apply (sample_in_range knots); [apply both_suit | easy | reflexivity | now vm_compute].
Ltac taken_on knots := split; [|split]; [in_range_on knots .. | apply sample_moderate; [easy | by_trying |]].

Lemma from_one : 1 <= 1000.
Proof. lra. Qed.

Lemma curve_bounded : at_most sloped 1000 (fun j => wide_coefficient (j 0%nat)).
Proof. by_trying. Qed.

Lemma net_bounded : at_most plain 1000 net.
Proof. by_trying. Qed.

Lemma curve_taken : takes_differences subtract 1 sloped horner_pieces (fun j => wide_coefficient (j 0%nat)).
Proof. taken_on whole_knot. now split; [|cbn; lia]. Qed.

Lemma curve_finite : finite (engine subtract horner_pieces 1 sloped (fun j => wide_coefficient (j 0%nat))).
Proof. now vm_compute. Qed.

Lemma plain_in_range : axes_in_range 2 plain 1000.
Proof. in_range_on whole_knot. Qed.

Lemma plain_values v : (v < 2)%nat -> orders plain v = O.
Proof. reflexivity. Qed.

Definition in_pairs_backwards := by_groups plain (on_each recurrence_weights plain) net in_pairs
  ((1 :: nil) :: (0 :: nil) :: nil)%nat (fun _ => 5%Z).

Lemma backwards_sums_out : sums_out plain (on_each recurrence_weights plain) net 6 (1 :: 0 :: nil)%nat
  (fun _ => 5%Z) in_pairs_backwards.
Proof.
  exact (in_pairs_sums_out plain (on_each recurrence_weights plain) net (1 :: 0 :: nil)%nat (fun _ _ => eq_refl) _).
Qed.

Lemma backwards_finite : finite in_pairs_backwards.
Proof. now vm_compute. Qed.

Lemma six_are_few : (6%nat <= 2 ^ 20)%Z.
Proof. easy. Qed.

Lemma evenly_taken : takes_differences subtract 2 evenly (spaced true) net.
Proof.
  taken_on even_knot. intros v _. split; [reflexivity|]. intros i ?.
  assert (Value : forall m, (Z.abs m <= 1000)%Z -> real (whole m : double) = IZR m) by (intros; now apply small_whole).
  change (real (whole (even_knot (5 + i)) : double) =
    real (whole 1 : double) + IZR i * real (subtract (whole 3 : double) (whole 1))).
  replace (real (subtract _ _)) with (real (whole 2 : double))
    by (unfold real; rewrite <- !SF2R_B2SF; f_equal; now vm_compute).
  unfold even_knot. rewrite !Value, <- mult_IZR, <- plus_IZR by lia. f_equal. lia.
Qed.

Lemma evenly_finite : finite (engine subtract (spaced true) 2 evenly net).
Proof. now vm_compute. Qed.

Lemma sloped_taken : takes_differences subtract 2 sloped (windows true) net.
Proof. now taken_on whole_knot. Qed.

Lemma sloped_sizes_taken : takes_differences add 2 sloped (windows true) (fun j => magnitude (net j)).
Proof. now taken_on whole_knot. Qed.

(* Far more than the floor needs. *)
Definition ample : double := whole 1.

Lemma ample_floor G : G <= two 100 -> 15 / 16 * least_normal * G <= real ample.
Proof.
  intros. rewrite (proj2 one_exact : real ample = 1). pose proof least_normal_range as Tiny. rewrite u_eq in Tiny.
  change (two 100) with (IZR (2 ^ 100)) in *. cbn in H. nra.
Qed.

Lemma sample_gain r : axis_gain (sample_axis binary64 whole_knot r) = 2.
Proof.
  change (Rmax 1 (2 * INR 3 / (real (whole 4 : double) - real (whole 1 : double))) = 2).
  rewrite !(fun m H => proj2 (small_whole binary64 m ltac:(easy) H)) by lia. cbn [INR]. rewrite Rmax_right; lra.
Qed.

Lemma sloped_floor : 15 / 16 * least_normal * (1000 * gain 2 sloped) <= real ample.
Proof.
  apply ample_floor, (Rle_trans _ (two 12)); [|now apply two_le].
  change (1000 * (axis_gain (sloped 0) ^ 1 * (axis_gain (sloped 0) ^ 1 * 1)) <= 4096). unfold sloped.
  rewrite sample_gain. lra.
Qed.

Lemma sloped_finite : finite (engine subtract (windows true) 2 sloped net).
Proof. now vm_compute. Qed.

Lemma sloped_bound_finite :
  finite (printed_bound (K_engine 2 (degrees sloped))
    (engine add (windows true) 2 sloped (fun j => magnitude (net j))) ample).
Proof. now vm_compute. Qed.

Definition along_first : Orders := (1 :: 0 :: nil)%nat.
Definition any_row (_ : Orders) : Row := windows false.

Lemma net_weights j : 1 <= real (net_weight j) <= 3 * 1.
Proof.
  unfold net_weight. destruct Z.even; rewrite (fun m H => proj2 (small_whole binary64 m ltac:(easy) H)) by lia; lra.
Qed.

Lemma net_weights_positive j : 0 <= real (net_weight j).
Proof. pose proof (net_weights j). lra. Qed.

Ltac weights_taken :=
  split; [lra|]; split; [apply (Rle_trans _ (two 2)); [cbn; lra | now apply two_le]|]; split;
    [intros; apply net_weights|];
  split; [cbn; lia|]; split; [now vm_compute|]; split; [now vm_compute|]; intros j [<-|[<-|[]]] _; split;
    now taken_on whole_knot.

Lemma weighted_taken : takes_weights subtract 2 plain any_row net net_weight along_first 1 3.
Proof. weights_taken. Qed.

Lemma weighted_sizes_taken : takes_weights add 2 plain any_row (fun j => magnitude (net j)) net_weight along_first 1 3.
Proof. weights_taken. Qed.

Lemma weighted_finite : finite (with_weights subtract any_row 2 plain net net_weight along_first).
Proof. now vm_compute. Qed.

Lemma weighted_floor : 15 / 16 * least_normal * (1000 * gain_with_weights 2 plain along_first 3) <= real ample.
Proof.
  apply ample_floor, (Rle_trans _ (two 16)); [|now apply two_le].
  change (1000 * (3 * (axis_gain (sample_axis binary64 whole_knot 1) ^ 1 * (1 * 1)) * (2 * 1 * 3) ^ 1) <= 65536).
  rewrite sample_gain. lra.
Qed.

Lemma weighted_bound_finite :
  finite (printed_bound (K_weights 2 (degrees plain) along_first)
                        (with_weights add any_row 2 plain (fun j => magnitude (net j)) net_weight along_first) ample).
Proof. now vm_compute. Qed.
