(** Anchor: the complements of a bad code, with the zero word, are the image of one of the
    premise's exceptions. So the code is a permutation of that exception, seen from one of its words. *)
From Certify Require Import Partial Generator Descent Classification.

Definition anchored (n : Z) (e : list Z) (w : Z) : list Z := map (fun u => Z.lxor (Z.lxor u w) (ones n)) (strike_word w e []).

Definition read_anchors (x : setting) (_ : unit) (e : list Z) : reader unit :=
  let n := len (over (goal x)) in
  require (tally e =? bound (goal x) + 2) ;;
  sized (for_each (fun _ w => read_image n (allowed x) (exceptions x) (anchored n e w)) e tt).

Definition anchor : rule := fun c premises =>
  let s := over c in
  match premises with
  | [p] =>
      require ((len (over p) =? len s) && (dmin (over p) <=? dmin s) && (dmin s <=? len s) && (bound p <=? bound c + 1) &&
               bit (weights (over p)) 0 && in_order (except c)) ;;
      require (forallb (fun w => (w <=? len s - dmin s) && bit (weights (over p)) (len s - w)) (weight_list s)) ;;
      for_each (read_anchors (setting_of c)) (except p) tt
  | _ => fail
  end.

(** An isometry acts on differences as a permutation. *)
Lemma linear_part n g : 0 <= n -> isometry n g ->
  exists h, permutation n h /\ act h (ones n) = ones n /\ forall u v, Z.lxor (act g u) (act g v) = act h (Z.lxor u v).
Proof.
  intros N G. induction G as [|[i j|t] g M _ (h & H & Ones & E)]; [now exists []; repeat constructor | |].
  - exists (Swap i j :: h). split; [now constructor|]. pose proof M as [I J]. split.
    + rewrite act_cons, Ones. apply (word_ext n); auto using apply_fits, ones_fits. intros k K.
      rewrite bit_swap, !bit_ones by lia. apply (transpose_range n i j) in K as K'; [lia | auto].
    + intros u v. now rewrite !act_cons, <- swap_lxor, E by lia.
  - exists h. repeat split; auto. intros u v. rewrite <- E, !act_cons. cbn [apply].
    now rewrite (Z.lxor_comm (act g v)), <- Z.lxor_assoc, lxor_twice.
Qed.

Lemma strike_word_other v u P : NoDup P -> forall passed, In u (strike_word v P passed) -> In u passed \/ In u P /\ u <> v.
Proof.
  induction 1 as [|w P New _ IH]; intros passed I; cbn [strike_word] in I.
  - unfold rev' in I. rewrite <- rev_alt, <- in_rev in I. auto.
  - destruct (Z.eqb_spec w v) as [->|Ne].
    + rewrite rev_append_rev, in_app_iff, <- in_rev in I. destruct I; auto. right. split; [now right | congruence].
    + apply IH in I. cbn [In] in *. intuition congruence.
Qed.

Lemma weight_complement n u : fits n u -> weight (Z.lxor u (ones n)) = n - weight u.
Proof.
  intros U. pose proof (fits_length _ _ U) as N. pose proof (distance_common _ _ _ U (ones_fits _ N)) as E.
  cbn zeta in E. rewrite weight_ones in E by auto. unfold distance in E. lia.
Qed.

Lemma complements_code s t B : valid s -> code s B -> len t = len s -> 1 <= dmin t <= dmin s -> bit (weights t) 0 = true ->
  (forall u, allows s u -> weight u <= len s - dmin s /\ bit (weights t) (len s - weight u) = true) ->
  code t (0 :: map (fun u => Z.lxor u (ones (len s))) B).
Proof.
  intros ((N & _) & _) [A Far] Len D Zero Light. split.
  - unfold allows. rewrite Len. intros ? [<-|(u & <- & U%A)%in_map_iff]; [auto using fits_0|].
    rewrite weight_complement by apply U. split; [apply fits_lxor; [apply U | now apply ones_fits] | now apply Light].
  - apply apart_cons; [lia | apply (apart_map (dmin s)); auto; [lia|] |].
    + intros u v _ _. rewrite distance_shift. lia.
    + intros ? (u & <- & U%A)%in_map_iff. unfold distance. rewrite Z.lxor_0_l, weight_complement by apply U. apply Light in U. lia.
Qed.

Theorem anchor_sound : sound_rule anchor.
Proof.
  unfold anchor. intros c [|p [|]] ok Form Proved H; cbv zeta in H; read H. intros C (B & (Code & _ & No) & Size)%least_bad_within; auto.
  destruct (Proved p) as [((_ & Positive & _) & _ & Codes) Holds]; [now left|]. rewrite forallb_forall in R0.
  pose proof (proj1 (proj1 (proj1 Form))) as N. assert (Len : len (over p) = len (over c)) by lia. set (n := len (over c)) in *.
  apply (Holds (0 :: map (fun u => Z.lxor u (ones n)) B)). split; [|split; [rewrite size_cons, size_map; lia|]].
  { apply complements_code; auto; [apply Form | lia | lia |]. intros u U%in_weight_list%R0. fold n. lia. }
  intros g e G%symmetry_isometry Listed Sub. rewrite Len in G. destruct (Codes e Listed) as (Allowed & Distinct & _).
  assert (Fit : forall u, In u e -> fits n u) by (intros u U; rewrite <- Len; now apply Allowed).
  apply (yields_for_each (fun _ => True) (fun e => exists a b, yields (read_anchors (setting_of c) a e) b)) in H as [_ H]; eauto.
  rewrite Forall_forall in H. destruct (H e Listed) as (a & b & Read). clear H. unfold read_anchors in Read. cbv zeta in Read. read Read.
  cbn [goal allowed exceptions setting_of] in *. rewrite tally_size in R1. fold n in Read.
  assert (In 0 (map (act g) e)) as (w & Zero & W)%in_map_iff.
  { eapply NoDup_length_incl; [| | exact Sub | now left]; [apply NoDup_map_in; eauto using act_injective|].
    unfold size in *. cbn [length]. rewrite !map_length. lia. }
  apply yields_sized, (yields_for_each (fun _ => True)
    (fun w => exists b, yields (read_image n (translations (over c)) (fold_left enter (except c) (ZMap.empty _)) (anchored n e w)) b))
    in Read as [_ Read]; eauto.
  rewrite Forall_forall in Read. destruct (Read w W) as [done Image]. destruct (linear_part n g N G) as (h & Perm & Ones & Linear).
  apply image_lists in Image as (f & image & F & X & Into); auto.
  - apply (No (h ++ f) image); auto using symmetry_app, permutation_symmetry. intros ? (v & <- & V)%in_map_iff. rewrite act_app.
    apply (in_map (act f)), Into, in_map_iff in V as (u & <- & [[]|[U Other]]%strike_word_other); auto.
    rewrite (act_lxor n), <- Linear, Ones, Zero, Z.lxor_0_r by auto.
    apply (in_map (act g)), Sub in U as [Same|(y & <- & Y)%in_map_iff]; [|now rewrite lxor_twice].
    destruct Other. apply (act_injective n g); congruence.
  - intros ? (u & <- & [[]|[U _]]%strike_word_other)%in_map_iff; auto using fits_lxor, ones_fits.
Qed.
