# Needs the extra `deep`.
_target_: pyod.models.auto_encoder.AutoEncoder
display_name: AutoEncoder
scaler: standard
seed_param: random_state
params:
  verbose: 0
