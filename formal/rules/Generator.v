(** Symmetry and Image, in Classification. A generator maps the node's codes to its codes, and
    so does its inverse. What is shown of a word or a column thus holds of its images. *)
From Certify Require Import Partial.

Record generator := { offset : Z; places : list Z }.

Definition carry (g : generator) (w : Z) : Z := Z.lxor (spread (places g) w) (offset g).
Definition goes (g : generator) (j : Z) : Z := nth (Z.to_nat j) (places g) 0.

(** Column (j, b) has the number 2j + b. *)
Definition column_number (j : Z) (b : bool) : Z := 2 * j + Z.b2z b.
Definition carry_column (g : generator) (k : Z) : Z :=
  let j := goes g (Z.div2 k) in column_number j (xorb (Z.odd k) (bit (offset g) j)).

Definition read_map (n : Z) (allowed : shifts) : reader generator :=
  t <- int (ones n) ;; require (permits allowed t) ;; p <- read_permutation n ;; ret (Build_generator t p).

Definition read_automorphism (n : Z) (allowed : shifts) (o : outline) : reader generator :=
  g <- read_map n allowed ;;
  require (same_list (sort (map (carry g) (chosen o))) (sort (chosen o))) ;;
  require (forallb (fun j => (0 <=? j) && (j <? n) && (goes g j =? j) && negb (bit (offset g) j)) (fixed o)) ;; ret g.

(** The exceptions, by a hash. *)
Definition catalogue := ZMap.t (list (list Z)).
Definition hash_mask : Z := ones 46.
Definition code_hash (e : list Z) : Z := fold_left (fun h w => Z.land (h * 40503 + w) hash_mask) e 0.
Definition enter (m : catalogue) (e : list Z) : catalogue := let k := code_hash e in ZMap.add k (e :: lookup m [] k) m.

Definition read_image (n : Z) (allowed : shifts) (m : catalogue) (C : list Z) : reader unit :=
  g <- read_map n allowed ;; let e := sort (map (carry g) C) in require (existsb (same_list e) (lookup m [] (code_hash e))).

Definition visit (state : ZMap.t bool * list Z) (u : Z) :=
  if lookup (fst state) false u then state else (ZMap.add u true (fst state), u :: snd state).

Fixpoint visit_all (fuel : nat) (images : Z -> list Z) (state : ZMap.t bool * list Z) : ZMap.t bool :=
  match snd state, fuel with
  | u :: waiting, S fuel => visit_all fuel images (fold_left visit (images u) (fst state, waiting))
  | _, _ => fst state
  end.

(** Marks u, and each image of a number that it marks. *)
Definition mark_orbit (images : Z -> list Z) (marked : ZMap.t bool) (u : Z) : ZMap.t bool :=
  visit_all (Z.to_nat most_held) images (visit (marked, []) u).

Definition marks (Q : Z -> Prop) (m : ZMap.t bool) : Prop := forall u, lookup m false u = true -> Q u.

Lemma mark_orbit_marks (Q : Z -> Prop) images m u : (forall u v, Q u -> In v (images u) -> Q v) -> marks Q m -> Q u ->
  marks Q (mark_orbit images m u).
Proof.
  intros Closed M U. pose (good state := marks Q (fst state) /\ Forall Q (snd state)).
  assert (Visit : forall l state, Forall Q l -> good state -> good (fold_left visit l state)).
  { intros l state H. revert state. induction H as [|v l V _ IH]; auto. intros state [A B]. apply IH. unfold visit.
    destruct (lookup _ _ v); split; cbn [fst snd]; auto. intros w. rewrite lookup_add. destruct (Z.eqb_spec v w); subst; auto. }
  assert (G : good (visit (m, []) u)) by (apply (Visit [u]); [|split]; cbn [fst snd]; auto).
  unfold mark_orbit. revert G. generalize (visit (m, []) u).
  induction (Z.to_nat most_held) as [|fuel IH]; intros [seen [|v waiting]] [A B]; cbn [visit_all fst snd] in *; auto.
  inversion_clear B. apply IH, Visit; [apply Forall_forall; eauto | now split].
Qed.

Lemma in_catalogue l e k : In e (lookup (fold_left enter l (ZMap.empty _)) [] k) -> In e l.
Proof.
  rewrite <- fold_left_rev_right, (in_rev l). revert k. induction (rev l) as [|a m IH]; intros k; [easy|]. cbn [fold_right].
  unfold enter at 1. cbv zeta. rewrite lookup_add. destruct (_ =? _); [intros [|]|]; cbn [In]; eauto.
Qed.

Lemma yields_map s g : 0 <= len s -> yields (read_map (len s) (translations s)) g ->
  (exists h, symmetry s h /\ forall w, fits (len s) w -> act h w = carry g w) /\
  forall j, 0 <= j < len s -> 0 <= goes g j < len s /\ forall w, bit (carry g w) (goes g j) = xorb (bit w j) (bit (offset g) (goes g j)).
Proof.
  unfold read_map. intros N H. read H. subst g. unfold carry, goes. cbn [offset places]. split.
  - apply yields_permutation in R1 as (g & G & E); auto. exists (Shift t :: g). split; [|intros w W; now rewrite act_cons, E].
    constructor; [split; [now apply fits_ones | auto] | now apply permutation_symmetry].
  - unfold read_permutation in R1. read R1. subst. apply yields_times in R2 as [_ Size]. apply andb_prop in R3 as [In D%distinct_NoDup].
    rewrite forallb_forall in In. assert (C : coordinates (len s) p) by (split; [auto | intros k I%In; lia]). unfold size in Size.
    intros j J. split; [apply C, nth_In; lia|]. intros w. now rewrite Z.lxor_spec, (spread_inside (len s)), Z2Nat.id by (auto; lia).
Qed.

Section Generators.
  Context (c : claim) (K : list Z -> Prop) (Length : 0 <= len (over c)).
  Notation n := (len (over c)).

  Definition excluded (C : list Z) (w : Z) : Prop := fits n w /\ ~ further K C w.

  (** No code has more than [most] further words in column k. *)
  Definition limited (C : list Z) (most k : Z) : Prop :=
    0 <= Z.div2 k < n /\ forall X, K (X ++ C) -> filled (Z.div2 k) (Z.odd k) X <= most.

  Definition generates (C : list Z) (g : generator) : Prop :=
    (forall w, excluded C w -> excluded C (carry g w)) /\ forall most k, limited C most k -> limited C most (carry_column g k).

  Lemma limited_number C most j b : limited C most (column_number j b) <-> 0 <= j < n /\ forall X, K (X ++ C) -> filled j b X <= most.
  Proof.
    unfold limited, column_number. now rewrite <- Z.bit0_odd, Z.testbit_0_r, Z.div2_div, Z.add_comm, Z.add_b2z_double_div2.
  Qed.

  Lemma automorphism_generates o g : framed c K o -> yields (read_automorphism n (translations (over c)) o) g -> generates (chosen o) g.
  Proof.
    unfold read_automorphism. intros F H. read H. subst g0. apply yields_map in R as [(h & G & E) Bits]; auto.
    apply same_list_eq in R0. rewrite forallb_forall in R1. pose proof (framed_world _ _ _ F) as W.
    pose proof (symmetry_isometry _ _ G) as Iso. pose proof (symmetry_isometry _ _ (symmetry_rev _ _ G)) as Back.
    assert (Undo : forall w, fits n w -> carry g (act (rev h) w) = w) by (intros; rewrite <- E, (act_redo n); auto using act_fits).
    assert (Inverse : forall X, K (X ++ chosen o) -> K (map (act (rev h)) X ++ chosen o)).
    { intros X Code. apply (world_perm _ _ _ W (map (act (rev h)) (X ++ chosen o))).
      - rewrite map_app. apply Permutation_app_head. rewrite <- (sort_perm (chosen o)), <- R0, sort_perm, map_map at 1.
        rewrite (map_ext_in _ (fun w => w)), map_id; auto. intros w I.
        rewrite <- E, (act_undo n); auto. apply (code_fits _ _ _ _ w F Code). auto with datatypes.
      - apply W; auto using symmetry_rev. intros j w J%R1 Fw. assert (0 <= j < n /\ goes g j = j /\ bit (offset g) j = false) as (I & Same & Off) by lia.
        destruct (Bits j I) as [_ B]. specialize (B (act (rev h) w)). now rewrite Undo, Same, Off, xorb_false_r in B. }
    split.
    - intros w [Fw No]. rewrite <- E by auto. split; [now apply act_fits|]. intros (X & Code%Inverse & I). apply No.
      eexists. split; [apply Code|]. rewrite <- (act_undo n h w) at 1 by auto. now apply in_map.
    - intros most k [J Few]. destruct (Bits _ J) as [J' B]. apply limited_number. split; auto. intros X Code.
      etransitivity; [|apply Few, Inverse, Code]. unfold filled. rewrite sum_map. apply sum_le. intros u U.
      specialize (B (act (rev h) u)). rewrite Undo in B by (apply (code_fits _ _ _ _ u F Code); auto with datatypes).
      unfold in_column. rewrite B. now destruct (Z.odd k), (bit (offset g) _), (bit (act _ u) _).
  Qed.

  Lemma image_lists C ok : yields (read_image n (translations (over c)) (fold_left enter (except c) (ZMap.empty _)) C) ok ->
    (forall w, In w C -> fits n w) -> exists f e, symmetry (over c) f /\ In e (except c) /\ incl (map (act f) e) C.
  Proof.
    unfold read_image. intros H Fit. read H. cbv zeta in H. read H. apply yields_map in R as [(h & G & E) _]; auto.
    apply existsb_exists in H as (e & Listed%in_catalogue & <-%same_list_eq). eexists (rev h), _. split; [now apply symmetry_rev|].
    split; [exact Listed|]. intros u. rewrite sort_perm, map_map. intros (w & <- & I)%in_map_iff.
    rewrite <- E, (act_undo n); auto using symmetry_isometry.
  Qed.

  Lemma image_impossible o ok : framed c K o ->
    yields (read_image n (translations (over c)) (fold_left enter (except c) (ZMap.empty _)) (chosen o)) ok -> impossible K (chosen o).
  Proof.
    intros F H X Code. destruct (world_bad _ _ _ (framed_world _ _ _ F) _ Code) as (_ & _ & No).
    apply image_lists in H as (f & e & G & Listed & Into); [apply (No f e); auto with datatypes|].
    intros w I. apply (code_fits _ _ _ _ w F Code). auto with datatypes.
  Qed.
End Generators.
