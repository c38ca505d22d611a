(* Lists of orders, and why Leibniz's rule gives the derivatives of a quotient. *)
From Splinecert Require Export Tensors Quotients.

Notation under := (Forall2 le).

Lemma in_below k : forall j, In j (below k) <-> under j k.
Proof.
  induction k as [|r k IH]; intros j; cbn [below]; [split; [intros [<-|[]]; constructor | inversion 1; now left]|].
  rewrite in_flat_map. setoid_rewrite in_map_iff. setoid_rewrite in_seq. setoid_rewrite IH. split.
  - intros (i & ? & rest & <- & ?). constructor; [lia | trivial].
  - inversion 1 as [|i ? rest]. exists i. split; [lia | eauto].
Qed.

Lemma under_trans i j k : under i j -> under j k -> under i k.
Proof. intros First. revert k. induction First; inversion 1; constructor; auto; lia. Qed.

Lemma under_self k : under k k.
Proof. induction k; constructor; auto. Qed.

Lemma under_facts j k : under j k ->
  under (less_orders k j) k /\ none j = none k /\ length j = length k /\
  (list_sum j + list_sum (less_orders k j) = list_sum k)%nat /\ (1 <= binomials k j <= 2 ^ list_sum k)%Z /\
  forall v, (nth v j O + nth v (less_orders k j) O = nth v k O)%nat.
Proof.
  induction 1 as [|i r j k Less _ (? & None & ? & ? & ? & ?)]; [repeat split; try easy; [constructor | now intros []]|].
  unfold none, list_sum in *. cbn [less_orders binomials map fold_right length].
  rewrite None, Nat2Z.inj_add, Z.pow_add_r by lia.
  pose proof (choose_inside r i ltac:(lia)). split; [constructor; [lia | trivial]|]. repeat split; try lia; [nia .. |].
  intros []; cbn; [lia | auto].
Qed.

Lemma below_starts k : below k = none k :: tl (below k) /\ forall j, In j (tl (below k)) ->
  under j k /\ (1 <= list_sum j)%nat.
Proof.
  enough (exists rest, below k = none k :: rest /\ forall j, In j rest -> (1 <= list_sum j)%nat) as (rest & Start & ?).
  { rewrite Start. split; trivial. intros j ?. rewrite <- in_below, Start. auto using in_cons. }
  induction k as [|r k (rest & Start & Rest)]; [now exists nil|]. cbn [below seq flat_map]. rewrite Start.
  eexists. split; [reflexivity|].
  intros j [(? & <- & ?%Rest)%in_map_iff|(i & ?%in_seq & (? & <- & _)%in_map_iff)%in_flat_map]%in_app_or; cbn in *;
    [trivial | lia].
Qed.

Lemma none_facts k : under (none k) k /\ less_orders k (none k) = k /\ binomials k (none k) = 1%Z /\
  forall v, nth v (none k) O = O.
Proof.
  unfold none. induction k as [|r k (? & Less & One & ?)]; [repeat split; [constructor | now intros []]|].
  cbn [map less_orders binomials]. rewrite Less, One, Nat.sub_0_r, (proj1 (choose_ends r) : choose r 0%nat = 1%Z).
  repeat split; [constructor; [lia | trivial] | now intros []; cbn].
Qed.

Lemma below_length j k : under j k -> (length (below j) <= length (below k))%nat.
Proof.
  assert (Count : forall r k, length (below (r :: k)) = (S r * length (below k))%nat).
  { intros r m. cbn [below]. generalize O. induction (S r); intros; [reflexivity|]. cbn [seq flat_map].
    now rewrite app_length, map_length, IHn. }
  induction 1; trivial. rewrite !Count. apply Nat.mul_le_mono; lia.
Qed.

Lemma leibniz_eq {T} {arithmetic : Arithmetic T} {division : Division T} join (A w : Orders -> T) k :
  leibniz join A w k = leibniz_step join A w (leibniz join A w) k.
Proof.
  assert (Local : forall s s' k, (forall j, (list_sum j < list_sum k)%nat -> s j = s' j) ->
            leibniz_step join A w s k = leibniz_step join A w s' k).
  { intros s s' m Same. unfold leibniz_step. f_equal. generalize (A m) (proj2 (below_starts m)).
    induction (tl _) as [|j rest IH]; intros start Each; [reflexivity|]. cbn [fold_left].
    rewrite Same, IH; auto using in_cons.
    destruct (Each j (in_eq _ _)) as [(_ & _ & _ & ? & _)%under_facts ?]. lia. }
  set (pass := fun m => Nat.iter m (fun s => cached (leibniz_step join A w s)) (fun _ => whole 0)).
  assert (Settled : forall m m' j, (list_sum j < m)%nat -> (list_sum j < m')%nat -> pass m j = pass m' j).
  { induction m; intros [|m'] j ? ?; try lia. apply Local. intros. apply IHm; lia. }
  apply Local. intros j ?. apply (Settled _ (S _)); lia.
Qed.

Lemma fold_total {sign join I} (f : I -> R) listed : signed sign join ->
  forall start, fold_left (fun rest j => join rest (f j)) listed start = start + sign * total listed f.
Proof.
  intros Join. unfold total. induction listed; intros; cbn [fold_left fold_right]; rewrite ?IHlisted, ?Join; ring.
Qed.

Lemma leibniz_real {sign join} : signed sign join -> forall A w k, leibniz join A w k =
  (A k + sign * total (tl (below k)) (fun j => IZR (binomials k j) * w j * leibniz join A w (less_orders k j))) / w
    (none k).
Proof. intros Join *. rewrite leibniz_eq at 1. unfold leibniz_step. now rewrite (fold_total _ _ Join). Qed.

Lemma total_add {I} (listed : list I) f g : total listed (fun i => f i + g i) = total listed f + total listed g.
Proof. unfold total. induction listed; cbn; lra. Qed.

(* The sum over j <= k of (k choose j) f(j, k - j): along one axis, and along all. *)
Definition shared (r : nat) (f : nat -> nat -> R) : R :=
  total (seq 0 (S r)) (fun i => IZR (choose r i) * f i (r - i)%nat).
Definition convolved (k : Orders) (f : Orders -> Orders -> R) : R :=
  total (below k) (fun j => IZR (binomials k j) * f j (less_orders k j)).

Lemma shared_ext r f g : (forall i j, f i j = g i j) -> shared r f = shared r g.
Proof. intros H. apply total_ext. intros. now rewrite H. Qed.

Lemma shared_next r f : shared (S r) f = shared r (fun i j => f (S i) j + f i (S j)).
Proof.
  unfold shared.
  rewrite (total_ext (seq 0 (S (S r))) _
    (fun i => IZR (choose r (i - 1)) * f i (S r - i)%nat + IZR (choose r i) * f i (S r - i)%nat)).
  2: { intros. cbn [choose]. unfold stored. rewrite plus_IZR. ring. }
  rewrite total_add. rewrite (seq_S (S r)) at 2. change (seq 0 (S (S r))) with ((O :: nil) ++ seq 1 (S r)).
  rewrite !total_app, <- seq_shift, total_map. unfold total at 1 4. cbn [fold_right]. rewrite !choose_outside by lia.
  rewrite !Rmult_0_l, !Rplus_0_l, Rplus_0_r, <- total_add. apply total_ext. intros i ?%in_seq.
  replace (S i - 1)%Z with (Z.of_nat i) by lia. rewrite Nat.sub_succ, Nat.sub_succ_l by lia. ring.
Qed.

Lemma convolved_cons r k f : convolved (r :: k) f =
  shared r (fun i i' => convolved k (fun j j' => f (i :: j) (i' :: j'))).
Proof.
  unfold convolved, shared. cbn [below]. rewrite total_flat. apply total_ext. intros i _.
  rewrite total_map, Rmult_comm, <- total_scale. apply total_ext. intros. cbn [binomials less_orders]. rewrite mult_IZR.
  ring.
Qed.

Lemma convolved_next k : forall v f, (v < length k)%nat ->
  convolved (one_more v k) f = convolved k (fun j j' => f (one_more v j) j' + f j (one_more v j')).
Proof.
  induction k as [|r k IH]; intros [|v] f ?; cbn [length one_more] in *; try lia; rewrite !convolved_cons.
  - rewrite shared_next. apply shared_ext. intros. unfold convolved. rewrite <- total_add. apply total_ext. intros.
    cbn [one_more]. ring.
  - apply shared_ext. intros. apply IH. lia.
Qed.

Lemma convolved_split k f :
  convolved k f = f (none k) k + total (tl (below k)) (fun j => IZR (binomials k j) * f j (less_orders k j)).
Proof.
  unfold convolved. rewrite (proj1 (below_starts k)) at 1. destruct (none_facts k) as (_ & Less & One & _).
  cbn [total fold_right]. now rewrite Less, One, Rmult_1_l.
Qed.

Lemma binomial_theorem x k : forall p, convolved k (fun _ j => p * x ^ list_sum j) = p * (x + 1) ^ list_sum k.
Proof.
  assert (Along : forall r p, shared r (fun _ i => p * x ^ i) = p * (x + 1) ^ r).
  { induction r; intros; [cbn; ring|].
    rewrite shared_next, (shared_ext _ _ (fun _ i => p * (x + 1) * x ^ i)), IHr; intros; cbn; ring. }
  induction k as [|r k IH]; intros; [cbn; ring|]. change (list_sum (r :: k)) with (r + list_sum k)%nat.
  rewrite convolved_cons, (shared_ext _ _ (fun _ i => p * (x + 1) ^ list_sum k * x ^ i)), Along, pow_add; [ring|].
  intros _ i. rewrite Rmult_assoc, (Rmult_comm _ (x ^ i)), <- Rmult_assoc, <- IH. apply total_ext. intros j _.
  change (list_sum (i :: ?rest)) with (i + list_sum rest)%nat. rewrite pow_add. ring.
Qed.

Lemma total_derivative {I} (listed : list I) f f' x : (forall i, In i listed -> derivable_pt_lim (f i) x (f' i)) ->
  derivable_pt_lim (fun y => total listed (fun i => f i y)) x (total listed f').
Proof.
  induction listed; intros; [apply derivable_pt_lim_const|].
  apply (derivable_pt_lim_plus (f a) (fun y => total listed (fun i => f i y))); auto with datatypes.
Qed.

Lemma none_more k : forall v, none (one_more v k) = none k.
Proof. unfold none. induction k; intros []; cbn; congruence. Qed.

Lemma leibniz_derivative (A w : R -> Orders -> R) v x k : (v < length k)%nat -> w x (none k) <> 0 ->
  (forall j, length j = length k -> derivable_pt_lim (fun y => A y j) x (A x (one_more v j)) /\
                                    derivable_pt_lim (fun y => w y j) x (w x (one_more v j))) ->
  derivable_pt_lim (fun y => leibniz subtract (A y) (w y) k) x (leibniz subtract (A x) (w x) (one_more v k)).
Proof.
  induction k as [k IH] using (induction_ltof1 _ list_sum). intros Axis Nonzero Parts.
  set (s := fun y => leibniz subtract (A y) (w y)).
  set (lower := fun y => total (tl (below k)) (fun j => IZR (binomials k j) * w y j * s y (less_orders k j))).
  set (lower' := total (tl (below k)) (fun j => IZR (binomials k j) *
                   (w x (one_more v j) * s x (less_orders k j) + w x j * s x (one_more v (less_orders k j))))).
  assert (Lower : derivable_pt_lim lower x lower').
  { apply (total_derivative _ (fun j y => IZR (binomials k j) * w y j * s y (less_orders k j))).
    intros j [(Rest & _ & ? & ? & _)%under_facts ?]%below_starts. apply under_facts in Rest as (_ & None & Length & _).
    rewrite Rmult_plus_distr_l, <- !Rmult_assoc.
    apply (derivable_pt_lim_mult (mult_real_fct _ (fun y => w y j)) (fun y => s y _)).
    - now apply derivable_pt_lim_scal, Parts.
    - apply IH; rewrite ?None, ?Length; trivial. unfold ltof. lia. }
  assert (Rule : A x (one_more v k) = convolved (one_more v k) (fun j j' => w x j * s x j')).
  { rewrite convolved_split. unfold s. rewrite (leibniz_real subtracts _ _ (one_more v k)) at 1. rewrite none_more.
    erewrite (total_ext _ _ _ (fun j _ => Rmult_assoc _ _ _)). now field. }
  rewrite convolved_next, convolved_split in Rule by trivial. fold lower' in Rule.
  assert (Value : forall y, s y k = (A y k - lower y) / w y (none k)).
  { intros. unfold s. rewrite (leibniz_real subtracts). unfold lower, s. lra. }
  change (derivable_pt_lim (fun y => s y k) x (s x (one_more v k))).
  replace (fun y => s y k) with (div_fct (minus_fct (fun y => A y k) lower) (fun y => w y (none k)))
    by (extensionality y; now rewrite Value).
  replace (s x (one_more v k))
    with (((A x (one_more v k) - lower') * w x (none k) - w x (one_more v (none k)) * (A x k - lower x)) /
      (w x (none k))²)
    by (rewrite Rule, Value; unfold Rsqr; now field).
  apply (derivable_pt_lim_div (minus_fct (fun y => A y k) lower) (fun y => w y (none k))); trivial.
  - now apply derivable_pt_lim_minus; [apply Parts|].
  - apply Parts, map_length.
Qed.

Lemma sum_out_ext (axis other : nat -> Axis (T := R)) c listed : (forall v, In v listed -> axis v = other v) ->
  forall index, sum_out axis listed c index = sum_out other listed c index.
Proof.
  induction listed as [|v rest IH]; intros Same index; [reflexivity|]. cbn [sum_out]. rewrite Same by apply in_eq.
  do 2 f_equal. extensionality i. auto using in_cons.
Qed.

Lemma brought_forward d v : (v < d)%nat -> exists rest, Permutation (seq 0 d) (v :: rest) /\ ~ In v rest.
Proof.
  intros. destruct (in_split v (seq 0 d)) as (before & behind & Split); [apply in_seq; lia|]. exists (before ++ behind).
  split; [now rewrite Split, Permutation_middle | apply NoDup_remove_2; rewrite <- Split; apply seq_NoDup].
Qed.

Lemma nth_more k : forall v z, (v < length k)%nat ->
  nth z (one_more v k) O = if (z =? v)%nat then S (nth z k O) else nth z k O.
Proof. induction k; intros [] [] ?; cbn in *; trivial; try lia. apply IHk. lia. Qed.

Lemma partial_derivative d (axis : nat -> Axis (T := R)) c v k x : (v < d)%nat -> length k = d ->
  is_span (knots (axis v)) (span (axis v)) ->
  derivable_pt_lim (fun y => tensor d (at_orders (at_point axis v y) k) c) x
    (tensor d (at_orders (at_point axis v x) (one_more v k)) c).
Proof.
  intros Axis <- Span. destruct (brought_forward _ v Axis) as (rest & Same & Apart).
  assert (Front : forall y j, (forall z, z <> v -> nth z j O =
    nth z k O) -> tensor (length k) (at_orders (at_point axis v y) j) c =
    derivative (nth v j O) (knots (axis v)) (degree (axis v)) (span (axis v))
               (fun i => sum_out (at_orders axis k) rest c (moved (fun z => span (axis z)) v i)) y).
  { intros y j Others. unfold tensor. rewrite (any_order _ _ _ _ Same).
    cbn [sum_out at_orders at_point knots degree span order point].
    rewrite Nat.eqb_refl. f_equal. extensionality i. apply sum_out_ext. intros z ?. unfold at_orders, at_point. cbn.
    destruct (Nat.eqb_spec z v); [congruence | now rewrite Others]. }
  rewrite Front, nth_more, Nat.eqb_refl by (trivial; intros z Other%Nat.eqb_neq; now rewrite nth_more, Other).
  rewrite (functional_extensionality _ _ (fun y => Front y k (fun _ _ => eq_refl))). now apply true_derivative.
Qed.

Lemma quotient_rule d (axis : nat -> Axis (T := R)) c w v k x : (v < d)%nat -> length k = d ->
  is_span (knots (axis v)) (span (axis v)) ->
  tensor d (at_orders (at_point axis v x) (none k)) w <> 0 ->
  derivable_pt_lim (fun y => quotient d (at_point axis v y) c w k) x
    (quotient d (at_point axis v x) c w (one_more v k)).
Proof.
  intros ? <- ? ?. apply (leibniz_derivative (fun y j => tensor _ (at_orders (at_point axis v y) j) _)
                                             (fun y j => tensor _ (at_orders (at_point axis v y) j) w)); trivial.
  split; now apply partial_derivative.
Qed.

Lemma beyond_the_degree (t : Z -> R) l x r : forall n c, (n < r)%nat -> derivative r t n l c x = 0.
Proof. induction r; intros [|n] c ?; try lia; [reflexivity | apply IHr; lia]. Qed.

Lemma vanishing d (axis : nat -> Axis (T := R)) k c : vanishes_at d axis k = true -> tensor d (at_orders axis k) c = 0.
Proof.
  intros (v & Axis%in_seq & ?%Nat.ltb_lt)%existsb_exists. destruct (brought_forward d v) as (rest & Same & _); [lia|].
  unfold tensor. rewrite (any_order _ _ _ _ Same). now apply beyond_the_degree.
Qed.
