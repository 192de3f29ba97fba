(** Reading a whole certificate, and the main theorem. *)
From Certify Require Import Plain Witness Structure Rule.
Import Statement(verdict(..), sound).

Definition magic : list Z := [137; 99; 101; 114; 116; 105; 102; 121; 13; 10].

(** How many more words of exceptions, and premises, the file may have. Each exception counts as one more word. *)
Record allowance := { words_left : Z; premises_left : Z }.

Definition full_allowance (version : Z) : allowance := Build_allowance (if version =? 1 then 2 ^ 22 else 2 ^ 28) (2 ^ 22).

Definition read_exception (s : space) (top : Z) (state : Z * list (list Z)) : reader (Z * list (list Z)) :=
  e <- many (Z.min 32768 (fst state - 1)) (int top) ;; require (is_code s e) ;; ret (fst state - 1 - tally e, e :: snd state).

(** Gives the number of words that are left, too. *)
Definition read_claim (spare : Z) : reader (claim * Z) :=
  b <- int (2 ^ 62) ;; n <- int 62 ;; d <- int (2 ^ 31) ;; W <- int (ones (n + 1)) ;; require (1 <=? d) ;;
  let s := {| len := n; dmin := d; weights := W |} in
  count <- int spare ;; state <- loop count (read_exception s (ones n)) (spare, []) ;;
  ret ({| over := s; bound := b; except := rev' (snd state) |}, fst state).

(** The lemmas so far are kept with the latest first. *)
Definition earlier (count : Z) (lemmas : list claim) : reader claim :=
  i <- int (count - 1) ;; match nth_error lemmas (Z.to_nat (count - 1 - i)) with Some c => ret c | None => fail end.

(** A verdict, and the lemmas that were proved on the way. *)
Definition result := (verdict * list claim)%type.

Section Reading.
  (** The proof of a known claim is skipped. In [check], none is known. *)
  Variable known : claim -> bool.

  (** Gives no claim for a rule that is lacking. *)
  Definition read_lemma (version count : Z) (lemmas : list claim) (spare : allowance) : reader (option (claim * allowance)) :=
    head <- read_claim (words_left spare) ;; tag <- int (2 ^ 31 - 1) ;; require ((tag <=? 9) || (2 <=? version)) ;;
    premises <- many (Z.min (2 ^ 16) (premises_left spare)) (earlier count lemmas) ;; length <- int (ones 63) ;;
    let c := fst head in let accepted := Some (c, Build_allowance (snd head) (premises_left spare - tally premises)) in
    if known c then section length (fun at_body => Got tt (skip length at_body)) ;; ret accepted else
    match find (fun entry => fst entry =? tag) rules with
    | Some (_, r) =>
        require (member tag take_exceptions || forallb plain premises) ;;
        section length (r c premises) ;; ret accepted
    | None => require (member tag lacking) ;; ret None
    end.

  (** Reads k more lemmas, and has [conclude] judge the last. *)
  Fixpoint read_lemmas (k : nat) (version count : Z) (lemmas : list claim) (spare : allowance) (conclude : claim -> verdict)
      (c : cursor) : result :=
    match k with
    | O => (match lemmas with last :: _ => if next c =? stop c then conclude last else Rejected 0 | [] => Rejected 0 end, lemmas)
    | S k =>
        match read_lemma version count lemmas spare c with
        | Got (Some (lemma, spare)) c => read_lemmas k version (count + 1) (lemma :: lemmas) spare conclude c
        | Got None _ => (Unsupported (count + 1), lemmas)
        | Failed => (Rejected (count + 1), lemmas)
        end
    end.

  Definition read_codes (version : Z) (witness : space -> reader Z) : reader result :=
    n <- int 62 ;; d <- int (ones 31) ;; lo <- int (ones 31) ;; hi <- int (ones 31) ;; require ((1 <=? n) && (1 <=? d)) ;;
    let s := problem n d lo hi in
    lower <- witness s ;; count <- int (2 ^ 16) ;;
    let conclude last := if same_space (over last) s && plain last then Verified n d lo hi lower (bound last) else Rejected 0 in
    fun c => Got (read_lemmas (Z.to_nat count) version 0 [] (full_allowance version) conclude c) c.

  Definition read_file : reader result :=
    start <- times 10 byte ;; require (same_list start magic) ;;
    version <- int (ones 64) ;; require (1 <=? version) ;;
    if 2 <? version then ret (Unsupported 0, []) else
    question <- int (version + 1) ;;
    if question =? 0 then read_codes version listed
    else if question =? 3 then read_codes version structured
    else ret (Unsupported 0, []).

  Definition run (length : Z) (byte : Z -> Z) : result :=
    match read_file {| data := byte; next := 0; stop := length |} with Got r _ => r | Failed => (Rejected 0, []) end.

  Hypothesis Known : forall c, known c = true -> holds c.

  Lemma read_claim_sound spare head : yields (read_claim spare) head -> well_formed (fst head).
  Proof.
    unfold read_claim. intros H. read H. cbv zeta in H. read H. subst head.
    assert (V : valid {| len := n; dmin := d; weights := W |}) by (split; [|split]; cbn; rewrite ?fits_ones; lia).
    split; [auto | split; [cbn; lia|]]. cbn [fst except over]. unfold rev'. rewrite <- rev_alt. apply Forall_forall, Forall_rev.
    apply (yields_loop (fun state => Forall (code {| len := n; dmin := d; weights := W |}) (snd state)) _ _ _ _ R5); [constructor|].
    unfold read_exception. intros before after Codes E. read E. subst after. constructor; auto using is_code_sound.
  Qed.

  Lemma read_lemma_sound version count lemmas spare c rest :
    Forall proved lemmas -> yields (read_lemma version count lemmas spare) (Some (c, rest)) -> proved c.
  Proof.
    unfold read_lemma. rewrite Forall_forall. intros P H. read H. apply read_claim_sound in R. cbv zeta in H.
    destruct (known _) eqn:K; [|destruct (find _ _) as [[? r]|] eqn:E]; read H; inversion H; subst; split; auto.
    apply find_some in E as [E _]. apply (proj1 (Forall_forall _ _) rules_sound) in E. eapply (E _ premises); [auto | | eassumption].
    intros p I%(yields_many _ _ _ R2). unfold earlier in I. read I. destruct (nth_error _ _) eqn:N; read I. subst. eauto using nth_error_In.
  Qed.

  Definition truthful (v : verdict) : Prop :=
    match v with Verified n d lo hi lower upper => Statement.largest_between n d lo hi lower upper | _ => True end.

  Definition reliable (r : result) : Prop := truthful (fst r) /\ Forall proved (snd r).

  Lemma read_lemmas_sound version conclude k : (forall last, proved last -> truthful (conclude last)) ->
    forall count lemmas spare c, Forall proved lemmas -> reliable (read_lemmas k version count lemmas spare conclude c).
  Proof.
    intros Last. induction k as [|k IH]; intros count lemmas spare c P; cbn [read_lemmas].
    - split; auto. destruct P; [easy|]. cbn [fst]. destruct (_ =? _); [auto | easy].
    - destruct (read_lemma _ _ _ _ _) as [[[lemma rest]|] ?|] eqn:E; try now split. apply IH. eauto using read_lemma_sound, got_yields.
  Qed.

  Lemma read_codes_sound version witness r : sound_witness witness -> yields (read_codes version witness) r -> reliable r.
  Proof.
    unfold read_codes. intros W H. read H. cbv zeta in H. read H. destruct H as (c & ? & [= <- _]).
    apply read_lemmas_sound; auto. intros last P. destruct (same_space _ _ && _) eqn:E; [|easy].
    apply andb_prop in E as [S%same_space_eq Plain]. split.
    - apply W in R4 as (C & K & <-); [|apply problem_valid; lia]. exists (map (bits_of n) C). auto using code_as_bits, size_map.
    - intros C K%bits_as_code. rewrite <- (size_map number_of). apply plain_bound; auto. now rewrite S.
  Qed.

  Lemma run_sound length byte : reliable (run length byte).
  Proof.
    assert (Nothing : forall v, truthful v -> reliable (v, [])) by (split; cbn; auto).
    unfold run. destruct (read_file _) as [r ?|] eqn:H; [|now apply Nothing]. apply got_yields in H. unfold read_file in H. read H.
    destruct (2 <? _); read H; [subst; now apply Nothing|]. destruct (_ =? 0); [exact (read_codes_sound _ _ _ listed_sound H)|].
    destruct (_ =? 3); [exact (read_codes_sound _ _ _ structured_sound H) | read H; subst; now apply Nothing].
  Qed.
End Reading.

Definition check (length : Z) (byte : Z -> Z) : verdict := fst (run (fun _ => false) length byte).

Theorem check_sound : sound check.
Proof.
  intros length byte n d lo hi lower upper E. destruct (run_sound (fun _ => false)) with length byte as [T _]; [easy|].
  unfold check in E. now rewrite E in T.
Qed.
