(** The steps of a classification. Branch: each code has a further word outside some
    classes, and each such word is excluded in turn. Split: once no code fills the room
    of a column, the room is one less. *)
From Certify Require Import Apart Colour Partial Johnson Generator.

(** The words that k classes leave. *)
Fixpoint uncoloured (d : Z) (k : nat) (Q : list Z) : list Z :=
  match Q, k with
  | _ :: _, S k => uncoloured d k (rev' (snd (first_fit d Q [] [])))
  | _, _ => Q
  end.

(** Sorts from the greatest down, given the coordinates from the highest down. It needs little stack. *)
Fixpoint falling (js Q sorted : list Z) : list Z :=
  match js, Q with
  | j :: js, _ :: _ :: _ => let (low, high) := sift j Q [] [] in falling js high (falling js low sorted)
  | _, _ => rev_append Q sorted
  end.

Fixpoint strike_word (v : Z) (P passed : list Z) : list Z :=
  match P with [] => rev' passed | u :: P => if u =? v then rev_append passed P else strike_word v P (u :: passed) end.

Fixpoint for_each {A S} (step : S -> A -> reader S) (l : list A) (s : S) (c : cursor) : outcome S :=
  match l with [] => Got s c | a :: l => match step s a c with Got s c => for_each step l s c | Failed => Failed end end.

Fixpoint until_none {S} (fuel : nat) (step : S -> reader (option S)) (s : S) (c : cursor) : outcome unit :=
  match fuel with
  | O => Failed
  | S fuel => match step s c with Got (Some s) c => until_none fuel step s c | Got None c => Got tt c | Failed => Failed end
  end.

Definition given {A} (a : option A) : reader A := match a with Some a => ret a | None => fail end.

Definition most_bytes : Z := 2 ^ 62.

(** A size, and what it measures unless it is 0. *)
Definition sized (r : reader unit) : reader unit := k <- int most_bytes ;; if k =? 0 then r else section k r.

(** What all nodes of a lemma share. *)
Record setting := { goal : claim; allowed : shifts; lightest : Z; heaviest : Z; exceptions : catalogue }.

Definition prover := partial -> list generator -> reader unit.

Section Steps.
  (** [inner] proves a settled node one level down. *)
  Context (e : setting) (inner : prover).
  Notation s := (over (goal e)).

  Definition settled (x : partial) : option partial := settle (len s) (lightest e) (heaviest e) x.

  Definition prove (x : partial) : reader unit := match settled x with Some x => inner x [] | None => ret tt end.

  Definition holding (x : partial) : Z := held x + tally (candidates x) + tally (chosen (shape x)).

  (** The candidates that name an image of a word. *)
  Definition word_images (x : partial) (generators : list generator) : option (Z -> list Z) :=
    match generators with
    | [] => None
    | _ => let present := fold_left (fun m u => ZMap.add u true m) (candidates x) (ZMap.empty _) in
           let name_of := unbox (name (len s) (cells (shape x))) in
           Some (fun u => filter (lookup present false) (map (fun g => name_of (carry g u)) generators))
    end.

  (** The state is the candidates, and those that generators have removed. *)
  Definition branch_on (x : partial) (above top : Z) (images : option (Z -> list Z)) (state : list Z * ZMap.t bool) (v : Z) :=
    if lookup (snd state) false v then ret state else
    require ((0 <=? v) && (v <=? top)) ;;
    y <- given (take s (Build_partial (shape x) (fst state) (rooms x) above) v) ;; prove y ;;
    ret match images with
        | None => (strike_word v (fst state) [], snd state)
        | Some images => let gone := mark_orbit images (snd state) v in (keep (fun u => negb (lookup gone false u)) (fst state), gone)
        end.

  (** Each code has k further words that Q names. *)
  Definition branch (x : partial) (generators : list generator) (Q : list Z) (k : Z) : reader unit :=
    require (1 <=? k) ;;
    let turns := if listed (shape x) then rev' (uncoloured (dmin s) (Z.to_nat (k - 1)) Q) else falling (rev' (map coordinate (rooms x))) Q [] in
    for_each (branch_on x (holding x) (ones (len s)) (word_images x generators)) turns (candidates x, ZMap.empty _) ;; ret tt.

  Definition split_on (x : partial) (generators : list generator) (j : Z) (b : bool) (k : Z) : reader partial :=
    let o := shape x in
    prove {| shape := Build_outline (chosen o) (need o) (j :: fixed o) (cells o) true; candidates := candidates x; held := holding x;
             rooms := map (fun g => if coordinate g =? j then fall (negb b) (need o - k) g else g) (rooms x) |} ;;
    let orbit := mark_orbit (fun column => map (fun g => carry_column g column) generators) (ZMap.empty _) (column_number j b) in
    let tighten b g := if lookup orbit false (column_number (coordinate g) b) then fall b (k - 1) g else g in
    ret (narrow x (candidates x) (map (fun g => tighten true (tighten false g)) (rooms x))).

  Definition go_on (generators : list generator) (x : partial) : reader (option (partial * list generator)) :=
    ret match settled x with Some x => Some (x, generators) | None => None end.

  (** Gives no node once it is proved. *)
  Definition step (state : partial * list generator) : reader (option (partial * list generator)) :=
    let (x, generators) := state in
    require (held x + tally (candidates x) <=? most_held) ;; head <- int (6 + 4 * len s) ;;
    if (head =? 0) || (head =? 6 + 4 * len s) then y <- given (list_words (0 <? head) s x) ;; go_on generators y
    else if head =? 1 then q <- int (bound (goal e) + 1) ;; go_on generators (johnson (dmin s) q x)
    else if head =? 2 then g <- read_automorphism (len s) (allowed e) (shape x) ;; require (tally generators <? 128) ;; go_on (g :: generators) x
    else if head =? 3 then read_image (len s) (allowed e) (exceptions e) (chosen (shape x)) ;; ret None
    else if head =? 4 then sized (inner x generators) ;; ret None
    else if head =? 5 then branch x generators (candidates x) (need (shape x)) ;; ret None
    else
      let j := Z.div2 (Z.div2 (head - 6)) in let b := Z.odd (Z.div2 (head - 6)) in
      require (listed (shape x)) ;; g <- given (find (fun g => coordinate g =? j) (rooms x)) ;;
      if Z.odd head then y <- split_on x generators j b (room b g) ;; go_on generators y
      else branch x generators (filter (in_column j b) (candidates x)) (need (shape x) - room (negb b) g) ;; ret None.
End Steps.

(** Each step takes a byte, so the bytes that remain are fuel enough. *)
Fixpoint steps (e : setting) (depth : nat) (x : partial) (generators : list generator) (c : cursor) : outcome unit :=
  match depth with O => Failed | S depth => until_none (Z.to_nat (stop c - next c)) (step e (steps e depth)) (x, generators) c end.

Lemma yields_given {A} (o : option A) a : yields (given o) a -> o = Some a.
Proof. unfold given. intros H. destruct o; read H. now subst. Qed.

Lemma yields_sized r ok : yields (sized r) ok -> yields r ok.
Proof. unfold sized. intros H. read H. now destruct (_ =? _); read H. Qed.

Lemma yields_for_each {A S} (I : S -> Prop) (Q : A -> Prop) step l : (forall s a t, In a l -> I s -> yields (step s a) t -> I t /\ Q a) ->
  forall s t, yields (for_each step l s) t -> I s -> I t /\ Forall Q l.
Proof.
  induction l as [|a l IH]; intros Step s t (c & c' & H) Start; cbn [for_each] in H; [inversion H; subst; auto|].
  destruct (step s a c) as [u ?|] eqn:E; [|easy]. apply got_yields, Step in E as []; auto with datatypes.
  apply got_yields, IH in H as []; eauto with datatypes.
Qed.

Lemma uncoloured_meets d k : forall Q X, apart d X -> incl X Q -> Z.of_nat k < size X -> exists u, In u X /\ In u (uncoloured d k Q).
Proof.
  induction k as [|k IH]; intros Q X A I L.
  - destruct X as [|u X]; [easy|]. exists u. destruct Q; cbn [uncoloured]; auto with datatypes.
  - destruct Q as [|v Q]; [apply incl_l_nil in I; now subst|]. cbn [uncoloured].
    destruct (first_fit_spec d (v :: Q) [] []) as [Class All]; [easy|]. destruct (first_fit _ _ _ _) as [class rest]. cbn [fst snd] in *.
    destruct (IH (rev' rest) (filter (fun u => negb (member u class)) X)) as (u & [U _]%filter_In & Left); eauto.
    + apply (apart_incl _ X); auto using incl_filter. apply NoDup_filter, A.
    + intros u [U Out]%filter_In. apply in_rev'. destruct (All u) as [Inside%member_In|]; auto. now rewrite Inside in Out.
    + pose proof (anticode_once d X class A Class).
      rewrite size_filter, (sum_ext _ (fun u => 1 - Z.b2z (member u class))), sum_sub, sum_const by (intros u _; now destruct (member u class)). lia.
Qed.

Lemma in_falling u js : forall Q sorted, In u Q \/ In u sorted -> In u (falling js Q sorted).
Proof.
  assert (Sift : forall j Q low high, In u Q \/ In u low \/ In u high -> In u (fst (sift j Q low high)) \/ In u (snd (sift j Q low high))).
  { induction Q as [|v Q IH]; intros low high H; cbn [sift]; [|destruct (bit v j); apply IH]; cbn in *; tauto. }
  induction js as [|j js IH]; intros Q sorted H; cbn [falling]; [|destruct Q as [|a [|b Q]]]; try now rewrite rev_append_rev, in_app_iff, <- in_rev.
  specialize (Sift j (a :: b :: Q) [] []). destruct (sift _ _ _ _). apply IH. destruct H; [destruct Sift|]; auto.
Qed.

Lemma in_strike_word v u P : u <> v -> forall passed, In u P \/ In u passed -> In u (strike_word v P passed).
Proof.
  intros Ne. induction P as [|w P IH]; intros passed H; cbn [strike_word]; [apply in_rev'; now destruct H|].
  destruct (Z.eqb_spec w v); [rewrite rev_append_rev, in_app_iff, <- in_rev | apply IH]; cbn [In] in *; intuition congruence.
Qed.

Definition setting_of (c : claim) : setting :=
  let W := weight_list (over c) in
  {| goal := c; allowed := translations (over c); lightest := fold_right Z.min (len (over c)) W; heaviest := fold_right Z.max 0 W;
     exceptions := fold_left enter (except c) (ZMap.empty _) |}.

Section Soundness.
  Context (c : claim) (Length : 0 <= len (over c)).
  Notation n := (len (over c)).
  Notation e := (setting_of c).

  Definition ready (K : list Z -> Prop) (C : list Z) (state : partial * list generator) : Prop :=
    invariant c K (fst state) /\ chosen (shape (fst state)) = C /\ Forall (generates c K C) (snd state).

  Definition sound_prover (p : prover) : Prop :=
    forall K C x generators ok, yields (p x generators) ok -> ready K C (x, generators) -> impossible K C.

  Definition outcome_ready K C (r : option (partial * list generator)) : Prop :=
    match r with Some state => ready K C state | None => impossible K C end.

  Lemma settled_invariant K x : invariant c K x ->
    match settled e x with Some y => invariant c K y /\ shape y = shape x | None => impossible K (chosen (shape x)) end.
  Proof.
    apply settle_invariant. intros w W%in_weight_list. cbn [setting_of lightest heaviest].
    induction (weight_list _) as [|k l IH]; [easy|]. cbn [fold_right]. destruct W as [->|W%IH]; lia.
  Qed.

  Lemma go_on_sound K C x generators r : yields (go_on e generators x) r -> ready K C (x, generators) -> outcome_ready K C r.
  Proof.
    unfold go_on. intros H (I%settled_invariant & <- & G). read H. subst r. cbn [fst snd] in *.
    destruct (settled e x) as [y|]; auto. destruct I as [I E]. split; cbn [fst snd]; [|rewrite E]; auto.
  Qed.

  Context (inner : prover) (Inner : sound_prover inner).

  Lemma prove_sound K x ok : yields (prove e inner x) ok -> invariant c K x -> impossible K (chosen (shape x)).
  Proof.
    unfold prove. intros H I%settled_invariant. destruct (settled e x) as [y|]; auto. destruct I as [I <-].
    apply (Inner _ _ _ _ _ H). now split; [|split; [|constructor]].
  Qed.

  Lemma word_images_excluded K x generators images : framed c K (shape x) -> Forall (generates c K (chosen (shape x))) generators ->
    word_images e x generators = Some images ->
    forall u v, excluded c K (chosen (shape x)) u -> In v (images u) -> excluded c K (chosen (shape x)) v.
  Proof.
    unfold word_images. rewrite Forall_forall. intros F G H u v U. destruct generators as [|first rest]; [easy|]. revert G H.
    generalize (first :: rest). intros generators G [= <-] [(g & <- & [Carry _]%G)%in_map_iff _]%filter_In. apply Carry in U as [Fit No].
    destruct (name_alike n _ (proj1 (framed_disjoint _ _ _ F)) _ Fit) as [Fit' A]. split; auto. intros Further. apply No.
    exact (further_alike _ _ _ _ _ F Further Fit A).
  Qed.

  Lemma branch_sound K C x generators Q k ok : yields (branch e inner x generators Q k) ok -> ready K C (x, generators) ->
    (listed (shape x) = true -> forall X, K (X ++ C) -> exists Y, NoDup Y /\ incl Y X /\ incl Y Q /\ k <= size Y) ->
    (listed (shape x) = false -> Q = candidates x /\ k = need (shape x)) -> impossible K C.
  Proof.
    unfold branch. intros H ((F & Cover & Measure) & <- & G) Listed Unlisted. read H. cbv zeta in H. read H. cbn [fst snd] in *.
    set (C := chosen (shape x)) in *.
    apply (yields_for_each (fun state => covers c K (shape x) (fst state) /\ marks (excluded c K C) (snd state)) (fun v => ~ further K C v))
      in R0 as [_ R0]; [| |now split].
    - rewrite Forall_forall in R0. intros X Code. destruct (listed (shape x)).
      + destruct (Listed eq_refl X Code) as (Y & N & YX & YQ & Many).
        destruct (uncoloured_meets (dmin (over c)) (Z.to_nat (k - 1)) Q Y) as (u & U & Left); [eauto using apart_incl, further_apart | auto | lia |].
        apply (R0 u); [now apply in_rev' | exists X; auto].
      + destruct (Unlisted eq_refl) as [-> ->], (Measure X Code) as [Size _]. destruct X as [|u X]; [change (size []) with 0 in Size; lia|].
        assert (U : further K C u) by (exists (u :: X); auto with datatypes). destruct (Cover u U) as (p & I & Fit & A).
        apply (R0 p); [apply in_falling; auto | exact (further_alike _ _ _ _ _ F U Fit A)].
    - clear - Inner Length F Measure G. unfold branch_on. intros [P gone] v after _ [Cover Gone] H. cbn [fst snd] in *.
      destruct (lookup gone false v) eqn:E; read H; subst after; [split; [auto | now apply Gone]|].
      apply yields_given, (take_invariant c K) in R0 as [I Chosen]; [|now split]. apply (prove_sound K) in R1; auto.
      rewrite Chosen in R1. apply (not_further c K _ _ F) in R1. split; auto.
      destruct (word_images _ _ _) as [images|] eqn:Images; cbn [fst snd].
      + assert (Marks : marks (excluded c K C) (mark_orbit images gone v)).
        { apply mark_orbit_marks; [eapply word_images_excluded; eauto | auto |]. split; auto. cbn [goal setting_of] in R. apply fits_ones; lia. }
        split; auto. apply (covers_fewer _ _ _ _ _ F Cover). intros p In Further. apply in_keep; auto.
        destruct (lookup _ false p) eqn:Marked; auto. now apply Marks in Marked as [].
      + split; auto. apply (covers_fewer _ _ _ _ _ F Cover). intros p In Further. apply in_strike_word; auto. now intros ->.
  Qed.

  (** The codes that have at least k words in a column. *)
  Lemma world_assuming F K j b k : world c F K -> world c (j :: F) (fun B => K B /\ k <= filled j b B).
  Proof.
    intros W. split.
    - intros B [Code _]. now apply W.
    - intros B B' P [Code Many]. split; [now apply (world_perm _ _ _ W B)|]. unfold filled. now rewrite <- (sum_perm _ _ _ P).
    - intros g B G Keeps [Code Many]. split; [apply W; auto; intros i w I; apply Keeps; now right|].
      etransitivity; [apply Many|]. unfold filled. rewrite sum_map. apply sum_le. intros u U. unfold in_column.
      rewrite (Keeps j u); [reflexivity | now left | now apply (world_bad _ _ _ W B Code)].
  Qed.

  Lemma split_sound K C x generators j b k y : yields (split_on e inner x generators j b k) y -> ready K C (x, generators) ->
    listed (shape x) = true -> (forall X, K (X ++ C) -> 0 <= j < n) -> ready K C (y, generators).
  Proof.
    unfold split_on. cbv zeta. intros H ((F & Cover & Measure) & <- & G) Listed Range. read H. subst y. cbn [fst snd] in *.
    set (C := chosen (shape x)) in *. apply (prove_sound (fun B => K B /\ k + filled j b C <= filled j b B)) in R.
    - split; [split; [|split]|]; cbn [fst snd narrow shape candidates rooms]; auto. intros X Code.
      destruct (Measure X Code) as [Size B]. split; auto. set (orbit := mark_orbit _ _ _).
      assert (Marks : marks (limited c K C (k - 1)) orbit).
      { apply mark_orbit_marks; [| easy |].
        - rewrite Forall_forall in G. intros u ? U (g & <- & [_ Carry]%G)%in_map_iff. auto.
        - apply limited_number. split; [eauto|]. intros Y Other. apply Z.lt_le_pred, Z.nle_gt. intros Many. apply (R Y). split; auto.
          cbn [shape chosen]. unfold filled in *. rewrite sum_app. lia. }
      clearbody orbit. pose (tighten b g := if lookup orbit false (column_number (coordinate g) b) then fall b (k - 1) g else g).
      assert (Same : forall a g, coordinate (tighten a g) = coordinate g) by (intros; unfold tighten; destruct (lookup _ _ _); auto using fall_coordinate).
      assert (Obeys : forall a g, obeys X g -> obeys X (tighten a g)).
      { intros a g O. unfold tighten. destruct (lookup _ _ _) eqn:E; auto.
        apply fall_obeys; auto. now apply (proj1 (limited_number _ _ _ _ _ _) (Marks _ E)). }
      apply (bounds_map _ X X (fun g => tighten true (tighten false g))); auto. intros g. now rewrite !Same.
    - destruct F as [W Cells D L]. rewrite Listed in Cells.
      split; [split|split]; unfold covers, measures; cbn [shape candidates rooms chosen need fixed cells listed]; auto using world_assuming.
      + intros u (X & [Code _] & U). apply Cover. now exists X.
      + intros X [[Size B]%Measure Many]. split; auto.
        apply (bounds_map _ _ _ _ _ B); intros g; destruct (Z.eqb_spec (coordinate g) j) as [E|]; auto using fall_coordinate.
        intros _ O. apply fall_obeys; auto. rewrite E, filled_other. unfold filled in *. rewrite sum_app in Many. lia.
  Qed.

  Lemma step_sound K C state r : yields (step e inner state) r -> ready K C state -> outcome_ready K C r.
  Proof.
    destruct state as [x generators]. unfold step. intros H Ready. read H. clear R R0. pose proof Ready as (I & E & G).
    cbn [fst snd] in I, E, G. pose proof I as (F & Cover & Measure). subst C.
    destruct (_ || _); [|destruct (head =? 1); [|destruct (head =? 2); [|destruct (head =? 3); [|destruct (head =? 4); [|destruct (head =? 5)]]]]];
      cbv zeta in H; read H; try subst r; try apply (go_on_sound _ _ _ _ _ H).
    - apply yields_given, (list_invariant c K) in R as []; auto. now split.
    - split; [now apply johnson_invariant | now split].
    - split; [|split; [|constructor]]; auto. now apply automorphism_generates.
    - exact (image_impossible c K Length _ _ F R).
    - exact (Inner _ _ _ _ _ (yields_sized _ _ R) Ready).
    - apply (branch_sound _ _ _ _ _ _ _ R Ready); auto. intros Listed X Code. exists X. destruct (Measure X Code) as [<- _].
      split; [apply (further_apart _ _ _ _ F Code)|]. repeat split; try easy. intros u U. apply (covers_listed _ _ _ _ _ F Listed Cover). now exists X.
    - apply yields_given, find_some in R0 as [Gauge J%Z.eqb_eq]. rewrite <- J in H. revert H. generalize (Z.odd (Z.div2 (head - 6))). intros b H.
      destruct (Z.odd head); read H.
      + apply (go_on_sound _ _ _ _ _ H), (split_sound _ _ _ _ _ _ _ _ R0 Ready R). intros X [_ B]%Measure. eapply bounds_coordinate; eauto.
      + subst r. apply (branch_sound _ _ _ _ _ _ _ R0 Ready); [|congruence]. intros Listed X Code. exists (filter (in_column (coordinate g) b) X).
        split; [apply NoDup_filter, (further_apart _ _ _ _ F Code)|]. split; [apply incl_filter|]. split.
        * intros u [U Inside]%filter_In. apply filter_In. split; auto. apply (covers_listed _ _ _ _ _ F Listed Cover). now exists X.
        * destruct (Measure X Code) as [<- [_ O]]. specialize (O g Gauge (negb b)). rewrite filled_other in O. rewrite size_filter.
          unfold filled in O. lia.
  Qed.
End Soundness.

Theorem steps_sound c depth : 0 <= len (over c) -> sound_prover c (steps (setting_of c) depth).
Proof.
  intros Length. induction depth as [|depth IH]; intros K C x generators ok (start & finish & H); cbn [steps] in H; [easy|].
  revert H. generalize (Z.to_nat (stop start - next start)) (x, generators). intros fuel. revert start.
  induction fuel as [|fuel Again]; intros start state H Ready; cbn [until_none] in H; [easy|].
  destruct (step _ _ state start) as [r ?|] eqn:E; [|easy]. apply got_yields, (step_sound c Length _ IH K C) in E; auto. destruct r; eauto.
Qed.
