# Needs the extra `deep`.
_target_: pyod.models.deep_svdd.DeepSVDD
display_name: DeepSVDD
scaler: standard
seed_param: random_state
features_param: n_features
params:
  verbose: 0
