(** Classification: a search that starts from the classified codes of one length less.
    If a bad code had more words in a column than a premise's bound, an image of it would
    contain one of the premise's exceptions. Once those are ruled out, the bound is a cap on
    all columns of that bit. Partial.v says what a node is, and Descent.v has the steps. *)
From Certify Require Import Region Average Partial Descent.

Definition most_depth : Z := 4096.

Fixpoint not_after (l m : list Z) : bool :=
  match l, m with [], _ => true | _, [] => false | a :: l, b :: m => if a =? b then not_after l m else a <? b end.

Fixpoint in_order (codes : list (list Z)) : bool :=
  match codes with a :: (b :: _) as rest => if not_after a b then in_order rest else false | _ => true end.

(** The space of the words that end in b, without that bit. *)
Definition shortened (s : space) (b : bool) : space :=
  {| len := len s - 1; dmin := dmin s; weights := tabulate (len s) (fun w => bit (weights s) (w + Z.b2z b)) |}.

Definition whole_space (c : claim) (cap : bool -> Z) : partial :=
  let s := over c in
  {| shape := Build_outline [] (bound c + 1) [] [ones (len s)] false; candidates := map ones (weight_list s);
     rooms := map (fun j => Build_gauge j (cap false) (cap true)) (range (len s)); held := 0 |}.

(** Neighbours in a list of codes begin alike. A stem holds the first words of the code before,
    each with the node that has taken it. *)
Definition stem := list (Z * partial).

(** Takes the words, and gives the new stem too. That holds at most [budget] candidates and rooms. *)
Fixpoint take_all (s : space) (budget : Z) (x : partial) (words : list Z) (old : stem) : option (partial * stem) :=
  match words with
  | [] => Some (x, [])
  | w :: words =>
      let (y, old) := match old with (v, y) :: rest => if v =? w then (Some y, rest) else (take s x w, []) | [] => (take s x w, []) end in
      match y with
      | Some y =>
          let budget := budget - tally (candidates y) - len s in
          if budget <? 0 then option_map (fun r => (fst r, [])) (take_all s budget y words [])
          else option_map (fun r => (fst r, (w, y) :: snd r)) (take_all s budget y words old)
      | None => None
      end
  end.

Definition read_root (e : setting) (start : partial) (last : Z) (old : stem) (words : list Z) : reader stem :=
  require (tally words <=? bound (goal e) + 1) ;;
  taken <- given (take_all (over (goal e)) most_held start (map (fun w => Z.lxor w last) words) old) ;;
  sized (prove e (steps e (Z.to_nat most_depth)) (fst taken)) ;; ret (snd taken).

Definition last_bit (n : Z) (b : bool) : Z := if b then Z.shiftl 1 (n - 1) else 0.

(** Proves the roots of a premise, and gives the new caps. *)
Definition read_premise (e : setting) (caps : Z * Z) (entry : claim * Z) : reader (Z * Z) :=
  let s := over (goal e) in let p := fst entry in let b := snd entry =? 1 in
  let cap (a : bool) := if a then snd caps else fst caps in
  require ((2 <=? len s) && same_space (over p) (shortened s b) && (plain p || (rank (translations (over p)) <=? rank (allowed e)))) ;;
  for_each (read_root e (whole_space (goal e) cap) (last_bit (len s) b)) (except p) [] ;;
  let k := Z.min (cap b) (bound p) in
  ret match allowed e with NoShifts => if b then (fst caps, k) else (k, snd caps) | _ => (k, k) end.

Definition classification : rule := fun c premises =>
  require ((bound c <? most_depth) && negb (weights (over c) =? 0) && in_order (except c)) ;;
  bits <- times (tally premises) (int 1) ;;
  let e := setting_of c in
  caps <- for_each (read_premise e) (combine premises bits) (bound c + 1, bound c + 1) ;;
  read_root e (whole_space c (fun a => if a then snd caps else fst caps)) 0 [] [] ;; ret tt.

Lemma spread_low n x : 0 <= n -> fits n x -> spread (filter (bit (ones n)) (range (n + 1))) x = x.
Proof.
  intros N X. replace (filter _ _) with (range n).
  - apply (spread_unique n); [split; [apply NoDup_range | apply in_range] | |].
    + intros k Out. rewrite in_range in Out. destruct (Z_lt_le_dec k 0); [now apply Z.testbit_neg_r | apply (fits_high n); [auto | lia]].
    + unfold range. rewrite map_length, seq_length. intros i I. now rewrite (map_nth Z.of_nat _ O), seq_nth.
  - rewrite range_last, filter_app by auto. cbn [filter]. rewrite bit_ones, Z.ltb_irrefl, andb_false_r, app_nil_r by auto.
    pose proof (fun i => proj1 (in_range n i)) as Low. induction (range n) as [|i l IH]; auto. cbn [filter].
    rewrite <- IH by auto with datatypes. replace (bit _ i) with true; auto. specialize (Low i (or_introl eq_refl)). rewrite bit_ones; lia.
Qed.

Lemma bit_last n b j : 1 <= n -> bit (last_bit n b) j = b && (j =? n - 1).
Proof. intros. destruct b; cbn [last_bit andb]; [rewrite Z.shiftl_1_l, Z.pow2_bits_eqb; lia | apply Z.bits_0]. Qed.

Section Caps.
  Context (c : claim) (Form : well_formed c).
  Notation s := (over c).
  Notation n := (len (over c)).

  Let Length : 0 <= n := proj1 (proj1 (proj1 Form)).

  Definition least_bad (B : list Z) : Prop := bad c B /\ size B = bound c + 1.
  Definition capped (j : Z) (b : bool) (k : Z) : Prop := forall B, least_bad B -> filled j b B <= k.
  Definition all_capped (cap : bool -> Z) : Prop := forall j b, 0 <= j < n -> capped j b (cap b).

  Lemma least_bad_act g B : symmetry s g -> least_bad B -> least_bad (map (act g) B).
  Proof. intros G [Bad Size]. split; [apply symmetry_bad; auto; apply Form | now rewrite size_map]. Qed.

  Lemma least_bad_world : world c [] least_bad.
  Proof.
    split; [now intros B [] | | auto using least_bad_act]. intros B B' P [Bad Size].
    assert (E : size B' = size B) by (unfold size; now rewrite P). split; [|lia].
    apply (bad_incl _ B); [auto | rewrite <- P; apply Bad | intros u; now rewrite P | lia].
  Qed.

  Lemma capped_image g j b i a k : symmetry s g -> (forall u, in_column i a (act g u) = in_column j b u) -> capped i a k -> capped j b k.
  Proof.
    intros G E Cap B Bad%(least_bad_act g _ G)%Cap. unfold filled in *. rewrite sum_map in Bad. erewrite sum_ext; [apply Bad|].
    intros u _. cbv beta. now rewrite E.
  Qed.

  Lemma capped_anywhere i j b k : 0 <= i < n -> 0 <= j < n -> capped i b k -> capped j b k.
  Proof.
    intros I J. apply (capped_image [Swap i j]); [repeat constructor; lia|]. intros u. unfold in_column.
    rewrite act_cons, bit_swap by lia. unfold transpose. now rewrite Z.eqb_refl.
  Qed.

  Lemma capped_flipped b k : 2 <= n -> translations s <> NoShifts -> capped 0 b k -> capped 0 (negb b) k.
  Proof.
    intros N T. apply (capped_image [Shift 3]).
    - constructor; [split | constructor]; [apply (fits_mono 2); [now split | auto] | now destruct (translations s)].
    - intros u. unfold in_column. cbn [act fold_right apply]. rewrite Z.lxor_spec. now destruct b, (bit u 0).
  Qed.

  Lemma whole_invariant cap : all_capped cap -> invariant c least_bad (whole_space c cap).
  Proof.
    intros Caps. split; [split|split]; unfold covers, measures; cbn [whole_space shape candidates rooms chosen need fixed cells listed];
      try easy.
    - apply least_bad_world.
    - split; [auto using ones_fits|]. intros j. cbn [sum]. unfold digit. lia.
    - intros u (X & [((A & _) & _) _] & U). rewrite app_nil_r in A. apply A in U. pose proof (weight_bounds _ _ (proj1 U)) as W.
      assert (Fit : fits n (ones (weight u))) by (apply (fits_mono (weight u)); [apply ones_fits|]; lia).
      exists (ones (weight u)). split; [now apply in_map, in_weight_list|]. split; auto. intros f L. destruct (L (ones n)) as [k Same]; [now left|].
      enough (H : forall w, fits n w -> dot n f w = k * weight w) by (rewrite !H, weight_ones; auto; apply U || lia).
      intros w F. rewrite (weight_sum n), <- sum_mul_l by auto. apply sum_ext. intros j J%in_range. rewrite Same; auto. rewrite bit_ones; lia.
    - intros X. rewrite app_nil_r. intros Bad. split; [apply Bad|]. split; [now rewrite map_map, map_id|].
      intros ? (j & <- & J%in_range)%in_map_iff b. specialize (Caps j b J X Bad). now destruct b.
  Qed.

  Fixpoint grown (C : list Z) (old : stem) : Prop :=
    match old with [] => True | (w, y) :: rest => (invariant c least_bad y /\ chosen (shape y) = w :: C) /\ grown (w :: C) rest end.

  Lemma take_all_invariant words : forall budget x old z new, take_all s budget x words old = Some (z, new) ->
    invariant c least_bad x -> grown (chosen (shape x)) old ->
    invariant c least_bad z /\ chosen (shape z) = rev_append words (chosen (shape x)) /\ grown (chosen (shape x)) new.
  Proof.
    induction words as [|w words IH]; intros budget x old z new H I Old; cbn [take_all] in H; [inversion H; now subst|].
    destruct (match old with [] => _ | _ => _ end) as [[y|] rest] eqn:E; [|easy].
    assert (Next : grown (chosen (shape x)) ((w, y) :: rest)).
    { destruct old as [|[v y'] old]; [|destruct (Z.eqb_spec v w)]; inversion E; subst; auto; (split; [now apply take_invariant | easy]). }
    destruct Next as [[I' Chosen] Rest]. cbn [rev_append]. cbv zeta in H.
    destruct (_ <? 0), (take_all _ _ _ _ _) as [[z' new']|] eqn:T; inversion H; subst; apply IH in T; rewrite ?Chosen in *; cbn [grown]; tauto.
  Qed.

  Definition ruled_out (C : list Z) : Prop := forall B, least_bad B -> ~ incl C B.

  Lemma root_sound cap last old words new : all_capped cap -> NoDup words -> grown [] old ->
    yields (read_root (setting_of c) (whole_space c cap) last old words) new ->
    grown [] new /\ ruled_out (map (fun w => Z.lxor w last) words).
  Proof.
    unfold read_root. intros Caps N Old H. read H. destruct taken as [z stem]. cbn [fst snd] in *. subst stem.
    apply yields_given, take_all_invariant in R0 as (I & Chosen & New); auto using whole_invariant. split; auto.
    apply yields_sized, (prove_sound c _ (steps_sound c _ Length) least_bad) in R1; auto. rewrite Chosen, <- rev_alt in R1.
    apply (NoDup_map_in (fun w => Z.lxor w last)) in N; [|intros u v _ _ E; now rewrite <- (lxor_twice u last), E, lxor_twice].
    revert R1 N. generalize (map (fun w => Z.lxor w last) words). intros C No N B Bad Sub.
    enough (exists X, Permutation B (X ++ rev C)) as [X P] by apply (No X), (world_perm _ _ _ least_bad_world _ _ P Bad).
    clear - N Sub. revert B Sub. induction N as [|u C New _ IH]; intros B Sub; [exists B; now rewrite app_nil_r|].
    destruct (in_split u B) as (l & m & ->); [auto with datatypes|]. destruct (IH (l ++ m)) as [X P].
    - intros v V. specialize (Sub v (or_intror V)). rewrite <- Permutation_middle in Sub. destruct Sub; congruence.
    - exists X. cbn [rev]. now rewrite app_assoc, <- P, <- Permutation_middle, <- Permutation_cons_append.
  Qed.

  (** The last column of bit b is a region, with the premise as its own. *)
  Lemma premise_caps p b : 2 <= n -> proved p -> over p = shortened s b ->
    plain p || (rank (translations (over p)) <=? rank (translations s)) = true ->
    (forall words, In words (except p) -> ruled_out (map (fun w => Z.lxor w (last_bit n b)) words)) -> capped (n - 1) b (bound p).
  Proof.
    intros N Proved Short Extends Out B Bad. pose (r := {| premise := p; centre := last_bit n b; free := ones (n - 1) |}).
    assert (Last : fits n (last_bit n b)) by (apply fits_bits; auto; intros; rewrite bit_last; lia).
    assert (A : applies s r).
    { split; cbn [r premise centre free]; auto; rewrite ?Short; [apply (fits_mono (n - 1)); [apply ones_fits|]; lia | | easy].
      rewrite weight_ones; cbn [shortened len]; lia. }
    transitivity (inside r B); [|apply (region_bound s r A); [apply Bad|]].
    - apply sum_le. intros u U. assert (allows s u) as [Fit W] by now apply Bad.
      destruct (in_column _ b u) eqn:Inside; [|lia]. replace (contains r u) with true; [easy|]. symmetry.
      assert (Top : bit u (n - 1) = b) by (unfold in_column in Inside; now destruct b, (bit u _)).
      assert (Low : fits (n - 1) (Z.lxor u (last_bit n b))).
      { apply fits_bits; [lia|]. intros j J. rewrite Z.lxor_spec, bit_last by lia.
        destruct (Z.eqb_spec j (n - 1)) as [->|Ne]; [rewrite Top | rewrite (fits_high n) by (auto; lia)]; now destruct b. }
      unfold contains. cbn [r premise centre free]. apply andb_true_intro. split.
      + rewrite <- (land_ones _ _ Low), <- Z.land_assoc, Z.land_lnot_diag, Z.land_0_r. reflexivity.
      + pose proof (weight_bounds _ _ Low). rewrite Short. cbn [shortened weights]. rewrite bit_tabulate_low, <- W by lia. f_equal.
        rewrite !(weight_sum n), <- (sum_pick n (n - 1) (fun _ => Z.b2z b)), <- sum_add by (auto using fits_lxor; lia).
        apply sum_ext. intros j _. rewrite Z.lxor_spec, bit_last by lia.
        destruct (Z.eqb_spec j (n - 1)) as [->|Ne]; [rewrite Top | destruct (bit u j)]; now destruct b.
    - intros g words G Listed Sub. cbn [r premise] in G, Listed.
      destruct (extension s r g A) as (h & H & E); auto.
      { unfold extends, plain in *. cbn [r premise centre free]. destruct (except p); [easy|]. cbn [orb] in Extends. rewrite Extends.
        replace (Z.land _ _) with 0; auto. apply Z.bits_inj. intros j. rewrite Z.bits_0, Z.land_spec, bit_last, bit_ones; lia. }
      apply (Out words Listed _ (least_bad_act _ _ (symmetry_rev _ _ H) Bad)). intros ? (w & <- & W)%in_map_iff.
      assert (Fit : fits (len (over p)) w) by now apply (proj2 (proj2 (proj1 Proved)) words Listed). rewrite Short in Fit.
      apply (in_map (act g)), (in_map (place (free_coordinates n r) (centre r))), Sub in W. rewrite <- E in W.
      apply (in_map (act (rev h))) in W. rewrite (act_undo n) in W by now apply symmetry_isometry.
      rewrite <- (spread_low (n - 1) w), Z.sub_add by (auto; lia). apply W.
  Qed.

  Definition caps_hold (caps : Z * Z) : Prop := all_capped (fun a => if a then snd caps else fst caps).

  Lemma premise_sound caps entry new : proved (fst entry) -> caps_hold caps -> yields (read_premise (setting_of c) caps entry) new -> caps_hold new.
  Proof.
    unfold read_premise. cbv zeta. cbn [goal allowed setting_of]. generalize (fst entry) (snd entry =? 1). intros p b Proved Caps H. read H.
    apply andb_prop in R as [[N%Z.leb_le Short%same_space_eq]%andb_prop Extends].
    apply (yields_for_each (grown []) (fun words => ruled_out (map (fun w => Z.lxor w (last_bit n b)) words))) in R0 as [_ Out]; [| |easy].
    - rewrite Forall_forall in Out. apply premise_caps in Out; auto. set (k := Z.min _ _) in H.
      assert (Own : forall j, 0 <= j < n -> capped j b k).
      { intros j J B Bad. apply Z.min_glb; [now apply (Caps j b) | apply (capped_anywhere (n - 1) j); auto; lia]. }
      assert (Both : translations s <> NoShifts -> caps_hold (k, k)).
      { intros T j a J. apply (capped_anywhere 0); [lia | auto |]. assert (Zero : capped 0 b k) by (apply Own; lia).
        pose proof (capped_flipped b k N T Zero). now destruct a, b. }
      subst new. destruct (translations s); [| now apply Both ..]. intros j a J. specialize (Caps j a J). specialize (Own j J). now destruct a, b.
    - intros old words after Listed Old. apply root_sound; auto. apply (proj2 (proj2 (proj1 Proved)) words Listed).
  Qed.
End Caps.

Lemma least_bad_within c B : well_formed c -> bad c B -> exists C, least_bad c C.
Proof.
  intros Form Bad. pose (k := Z.to_nat (bound c + 1)). assert (Size : size (firstn k B) = bound c + 1).
  { destruct Bad as (_ & Many & _), Form as (_ & Positive & _). unfold size in *. rewrite firstn_length. lia. }
  exists (firstn k B). split; auto. pose proof Bad as ((_ & N & _) & _). rewrite <- (firstn_skipn k B) in N.
  apply (bad_incl _ B); [auto | | rewrite <- (firstn_skipn k B) at 2; auto with datatypes | lia].
  clear Size. induction (firstn k B) as [|u l IH]; constructor; inversion_clear N; auto with datatypes.
Qed.

Theorem classification_sound : sound_rule classification.
Proof.
  unfold classification. intros c premises ok Form Proved H. read H. cbv zeta in H. read H.
  apply (yields_for_each (caps_hold c) (fun _ => True)) in R1 as [Caps _].
  - apply root_sound in R2 as [_ Out]; auto; [|constructor | easy]. intros C (B & Bad)%least_bad_within; auto. now apply (Out B).
  - intros before [p b] after I%in_combine_l Before Step. split; auto. apply (premise_sound c Form before (p, b)); auto.
  - intros j b _ B [_ Size]. pose proof (filled_range j b B). destruct b; cbn [fst snd]; lia.
Qed.
