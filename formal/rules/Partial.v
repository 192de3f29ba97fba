(** A node of a classification is a partial code. K says which lists of words are bad codes
    that meet the assumptions around the node, so X is the further words of one of the node's
    codes if [K (X ++ C)], where C is the chosen words. *)
From Certify Require Export Room.

Record outline := { chosen : list Z; need : Z; fixed : list Z; cells : list Z; listed : bool }.

(** [held] counts the candidates and chosen words of the nodes above, to bound memory. *)
Record partial := { shape : outline; candidates : list Z; rooms : list gauge; held : Z }.

Definition most_held : Z := 2 ^ 22.
Definition most_listed : Z := 32768.

Definition narrow (x : partial) (P : list Z) (R : list gauge) : partial := Build_partial (shape x) P R (held x).

(** [keep], for the test that takes most of the time. *)
Fixpoint far_onto (d v : Z) (P kept : list Z) : list Z :=
  match P with [] => rev' kept | u :: P => if d <=? distance u v then far_onto d v P (u :: kept) else far_onto d v P kept end.

Definition take (s : space) (x : partial) (v : Z) : option partial :=
  let o := shape x in
  match cut_by (len s) (most_held - held x) v (cells o) [] (candidates x) with
  | Some (finer, P) =>
      Some {| shape := Build_outline (v :: chosen o) (need o - 1) (fixed o) finer (listed o);
              candidates := far_onto (dmin s) v P []; rooms := map (use_up v) (rooms x); held := held x |}
  | None => None
  end.

(** Gives no node if it is proved. The weights of the space are from lo to hi. *)
Definition settle (n lo hi : Z) (x : partial) : option partial :=
  match settle_rooms n lo hi (need (shape x)) (rooms x) with
  | Some R =>
      let full0 := full false R in let full1 := full true R in
      Some (narrow x (if Z.lor full0 full1 =? 0 then candidates x else keep (fun u => clear_of full0 full1 u) (candidates x)) R)
  | None => None
  end.

Fixpoint cut_singly (n most : Z) (js cells P : list Z) : option (list Z) :=
  match cells, js with
  | [], _ => Some P
  | _, j :: js => match cut_by n most (Z.shiftl 1 j) cells [] P with Some (cells, P) => cut_singly n most js cells P | None => None end
  | _, [] => None
  end.

Fixpoint count_near (d u : Z) (P : list Z) (k : Z) : Z :=
  match P with [] => k | v :: P => count_near d u P (if distance u v <? d then k + 1 else k) end.

(** Each word with a key: the number of words that are close to it, and then its value. *)
Definition keyed (n d : Z) (P : list Z) : list (Z * Z) := map (fun u => (Z.shiftl (count_near d u P 0) n + u, u)) P.

(** Takes out v, and lowers the keys of the words that are close to it by one step. *)
Fixpoint without (d step v : Z) (l kept : list (Z * Z)) : list (Z * Z) :=
  match l with
  | [] => kept
  | (key, u) as entry :: l =>
      without d step v l (if d <=? distance u v then entry :: kept else if u =? v then kept else (key - step, u) :: kept)
  end.

Fixpoint peel (fuel : nat) (d step : Z) (l : list (Z * Z)) (placed : list Z) : list Z :=
  match fuel, l with
  | S fuel, first :: rest =>
      let v := snd (fold_left (fun best entry => if fst best <? fst entry then entry else best) rest first) in
      peel fuel d step (without d step v l []) (v :: placed)
  | _, _ => map snd l ++ placed
  end.

Definition ordered (peeled : bool) (n d : Z) (P : list Z) : list Z :=
  if peeled then peel (length P) d (Z.shiftl 1 n) (keyed n d P) [] else map snd (sort_pairs (keyed n d P)).

Definition list_words (peeled : bool) (s : space) (x : partial) : option partial :=
  let o := shape x in
  match cut_singly (len s) (most_held - held x) (range (len s + 1)) (cells o) (candidates x) with
  | Some P =>
      if most_listed <? tally P then None else
      Some {| shape := Build_outline (chosen o) (need o) (fixed o) [] true;
              candidates := ordered peeled (len s) (dmin s) P; rooms := rooms x; held := held x |}
  | None => None
  end.

Lemma far_onto_keep d v P : forall kept, far_onto d v P kept = keep_onto (fun u => d <=? distance u v) P kept.
Proof. induction P as [|u P IH]; intros kept; cbn [far_onto keep_onto]; [|destruct (_ <=? _)]; auto. Qed.

Lemma in_without d step v u l : u <> v -> forall kept, In u (map snd l) \/ In u (map snd kept) -> In u (map snd (without d step v l kept)).
Proof.
  intros Other. induction l as [|[key w] l IH]; intros kept H; cbn [without]; [now destruct H|]. apply IH.
  destruct (_ <=? _); [|destruct (Z.eqb_spec w v)]; cbn [map snd In] in *; intuition congruence.
Qed.

Lemma in_peel d step u fuel : forall l placed, In u (map snd l) \/ In u placed -> In u (peel fuel d step l placed).
Proof.
  induction fuel as [|fuel IH]; intros [|first rest] placed H; cbn [peel]; try now apply in_app_iff. apply IH.
  generalize (snd (fold_left (fun best entry => if fst best <? fst entry then entry else best) rest first)). intros v.
  destruct (Z.eq_dec u v) as [->|Other], H; auto using in_without with datatypes.
Qed.

Lemma in_ordered peeled n d P u : In u P -> In u (ordered peeled n d P).
Proof.
  intros I. assert (In u (map snd (keyed n d P))) by (unfold keyed; now rewrite map_map, map_id).
  destruct peeled; cbn [ordered]; [auto using in_peel | now rewrite sort_pairs_perm].
Qed.

Lemma alike_distance n cells u p v : fits n u -> fits n p -> fits n v -> level n cells (digit v) -> alike n cells u p ->
  distance u v = distance p v.
Proof.
  intros U P V L A. destruct (distance_common n u v U V) as [-> _], (distance_common n p v P V) as [-> _].
  rewrite <- !(dot_digit n), (A _ L) by auto. specialize (A _ (level_const n cells 1)). unfold dot, digit in A.
  rewrite !sum_mul_l, <- !weight_sum in A by auto. lia.
Qed.

Lemma cut_singly_named n most u js : fits n u -> forall cells P Q, cut_singly n most js cells P = Some Q ->
  disjoint n cells -> named n cells P u -> named n [] Q u.
Proof.
  intros U. induction js as [|j js IH]; intros [|m cells] P Q H D N; cbn [cut_singly] in H; try congruence.
  destruct (cut_by _ _ _ _ _ _) as [[finer P']|] eqn:E; [|easy].
  apply cut_by_spec in E as (D' & _ & _ & Named); rewrite ?app_nil_r in *; [eauto | auto | easy].
Qed.

Section Invariant.
  Variable c : claim.
  Notation n := (len (over c)).

  Definition keeps (F : list Z) (g : list move) : Prop := forall j w, In j F -> fits n w -> bit (act g w) j = bit w j.

  (** K holds of bad codes only, and its assumptions speak of the coordinates in F. *)
  Record world (F : list Z) (K : list Z -> Prop) : Prop := {
    world_bad : forall B, K B -> bad c B;
    world_perm : forall B B', Permutation B B' -> K B -> K B';
    world_act : forall g B, symmetry (over c) g -> keeps F g -> K B -> K (map (act g) B) }.

  Variable K : list Z -> Prop.

  Definition impossible (C : list Z) : Prop := forall X, ~ K (X ++ C).
  Definition further (C : list Z) (u : Z) : Prop := exists X, K (X ++ C) /\ In u X.

  Record framed (o : outline) : Prop := {
    framed_world : world (fixed o) K;
    framed_listed : if listed o then cells o = [] else fixed o = [];
    framed_disjoint : disjoint n (cells o);
    framed_level : forall w, In w (chosen o) -> level n (cells o) (digit w) }.

  Definition covers (o : outline) (P : list Z) : Prop := forall u, further (chosen o) u -> named n (cells o) P u.
  Definition measures (o : outline) (R : list gauge) : Prop := forall X, K (X ++ chosen o) -> size X = need o /\ bounds n X R.
  Definition invariant (x : partial) : Prop := framed (shape x) /\ covers (shape x) (candidates x) /\ measures (shape x) (rooms x).

  Lemma code_allows o B u : framed o -> K B -> In u B -> allows (over c) u.
  Proof. intros [W _ _ _] Bad%(world_bad _ _ W). apply Bad. Qed.

  Lemma code_fits o B u : framed o -> K B -> In u B -> fits n u.
  Proof. intros. eapply code_allows; eauto. Qed.

  Lemma further_fits o u : framed o -> further (chosen o) u -> fits n u.
  Proof. intros F (X & Code & U). apply (code_fits o _ u F Code). auto with datatypes. Qed.

  Lemma further_apart o X : framed o -> K (X ++ chosen o) -> apart (dmin (over c)) X.
  Proof.
    intros [W _ _ _] ((_ & A) & _)%(world_bad _ _ W). apply (apart_incl _ _ _ A); [|auto with datatypes].
    destruct A as [N _]. induction X as [|u X IH]; constructor; inversion_clear N; auto with datatypes.
  Qed.

  (** Permutations within cells map the node's codes to its codes. *)
  Lemma further_alike o u p : framed o -> further (chosen o) u -> fits n p -> alike n (cells o) u p -> further (chosen o) p.
  Proof.
    intros F U P A. pose proof (further_fits o u F U) as Fu. pose proof F as [W Listed _ Level].
    destruct (listed o); [rewrite Listed in A; now rewrite <- (alike_none n u p)|]. destruct U as (X & Code & U).
    destruct (alike_permuted n (cells o) (chosen o) u p) as (g & G & Same & <-); auto.
    - apply Forall_forall. intros w I. apply (code_fits o _ w F Code). auto with datatypes.
    - exists (map (act g) X). split; [|now apply in_map]. rewrite <- Same, <- map_app.
      apply W; auto using permutation_symmetry. now rewrite Listed.
  Qed.

  (** A candidate may leave if it is a further word of no code. *)
  Lemma covers_fewer o P Q : framed o -> covers o P -> (forall p, In p P -> further (chosen o) p -> In p Q) -> covers o Q.
  Proof. intros F Cover H u U. destruct (Cover u U) as (p & I & Fp & A). exists p. eauto 6 using further_alike. Qed.

  Lemma covers_listed o P u : framed o -> listed o = true -> covers o P -> further (chosen o) u -> In u P.
  Proof.
    intros F L Cover U. destruct (Cover u U) as (p & I & Fp & A). pose proof (framed_listed o F) as None. rewrite L in None.
    rewrite None in A. rewrite (alike_none n u p); eauto using further_fits.
  Qed.

  Lemma not_further o v : framed o -> impossible (v :: chosen o) -> ~ further (chosen o) v.
  Proof.
    intros [W _ _ _] No (X & Code & (l & m & ->)%in_split). apply (No (l ++ m)). revert Code. apply W.
    now rewrite <- !Permutation_middle.
  Qed.

  Lemma take_invariant x v y : take (over c) x v = Some y -> invariant x -> invariant y /\ chosen (shape y) = v :: chosen (shape x).
  Proof.
    unfold take. cbv zeta. intros H (F & Cover & Measure). pose proof F as [W Listed D Level].
    destruct (cut_by _ _ _ _ _ _) as [[finer P]|] eqn:E; inversion H; subst y; clear H. split; auto.
    pose proof (cut_by_spec _ _ _ _ _ _ _ _ E) as Cut. rewrite app_nil_r in Cut. destruct Cut as (D' & Own & Finer & Named); [exact D | intros ? [] |].
    assert (Up : forall X, K (X ++ v :: chosen (shape x)) -> K ((v :: X) ++ chosen (shape x))).
    { intros X. apply W. symmetry. apply Permutation_middle. }
    split; [split|split]; unfold covers, measures; cbn [shape candidates rooms chosen need fixed cells listed]; auto.
    - destruct (listed (shape x)); auto. rewrite Listed in E. now inversion E.
    - intros w [<-|]; auto.
    - intros u (X & Code%Up & U). assert (Further : further (chosen (shape x)) u) by (exists (v :: X); auto with datatypes).
      pose proof (further_fits _ _ F Further) as Fu. destruct (Named u Fu (Cover u Further)) as (p & I & Fp & A). exists p. split; auto.
      rewrite far_onto_keep. apply in_keep, Z.leb_le; auto.
      rewrite <- (alike_distance n finer u p v); auto; [|apply (code_fits _ _ v F Code); now left].
      destruct (further_apart _ _ F Code) as [N Far]. inversion_clear N. apply Far; auto with datatypes. congruence.
    - intros X [Size B]%Up%Measure. rewrite size_cons in Size. split; [lia | now apply use_up_bounds].
  Qed.

  Lemma settle_invariant lo hi x : (forall w, allows (over c) w -> lo <= weight w <= hi) -> invariant x ->
    match settle n lo hi x with Some y => invariant y /\ shape y = shape x | None => impossible (chosen (shape x)) end.
  Proof.
    intros Weights (F & Cover & Measure). unfold settle.
    assert (H : forall X, K (X ++ chosen (shape x)) -> exists R, settle_rooms n lo hi (need (shape x)) (rooms x) = Some R /\ bounds n X R).
    { intros X Code. destruct (Measure X Code) as [<- B]. apply settle_rooms_bounds; auto. intros u U.
      assert (A : allows (over c) u) by (apply (code_allows _ _ u F Code); auto with datatypes). split; [apply A | auto]. }
    destruct (settle_rooms _ _ _ _ _) as [R|]; [|now intros X (? & ? & _)%H]. cbv zeta. split; auto.
    split; [|split]; cbn [narrow shape candidates rooms]; auto.
    - destruct (_ =? 0); auto. apply (covers_fewer _ _ _ F Cover). intros p I (X & (? & [= <-] & B)%H & P). eauto using in_keep, clear_of_full.
    - intros X Code. split; [now apply Measure|]. now destruct (H X Code) as (? & [= <-] & B).
  Qed.

  Lemma list_invariant peeled x y : list_words peeled (over c) x = Some y -> invariant x -> invariant y /\ chosen (shape y) = chosen (shape x).
  Proof.
    unfold list_words. cbv zeta. intros H (F & Cover & Measure). destruct (cut_singly _ _ _ _ _) as [P|] eqn:E; [|easy].
    destruct (_ <? _); [discriminate|]. injection H as <-. split; [|reflexivity].
    split; [split|split]; unfold covers; cbn [shape candidates rooms chosen need fixed cells listed];
      [apply F | reflexivity | split; [constructor | intros j; exact Z.le_0_1] | intros _ _ ? [] | | exact Measure].
    intros u U. destruct (cut_singly_named _ _ u _ (further_fits _ _ F U) _ _ _ E (framed_disjoint _ F) (Cover u U)) as (p & I & A).
    clear E. exists p. split; auto using in_ordered.
  Qed.
End Invariant.
