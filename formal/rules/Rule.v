(** The rules, by their tags in the file. *)
From Certify Require Import Claim Diameter Mapping Average Search Delsarte Theta MomentRule Classification Rankin Anchor.

Definition rules : list (Z * rule) :=
  [ (1, diameter);
    (2, puncture);
    (3, parity);
    (4, all_ones);
    (5, average);
    (6, search);
    (7, delsarte);
    (8, theta);
    (10, moments);
    (13, classification);
    (14, rankin);
    (15, anchor) ].

(** The tags that the format has, and this checker lacks. *)
Definition lacking : list Z := [9].

(** Only these may have premises with exceptions. *)
Definition take_exceptions : list Z := [5; 6; 13; 15].

Theorem rules_sound : Forall (fun entry => sound_rule (snd entry)) rules.
Proof.
  repeat apply Forall_cons; try apply Forall_nil; cbn [snd].
  - exact diameter_sound.
  - exact puncture_sound.
  - exact parity_sound.
  - exact all_ones_sound.
  - exact average_sound.
  - exact search_sound.
  - exact delsarte_sound.
  - exact theta_sound.
  - exact moments_sound.
  - exact classification_sound.
  - exact rankin_sound.
  - exact anchor_sound.
Qed.
