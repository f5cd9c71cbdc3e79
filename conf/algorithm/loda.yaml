_target_: pyod.models.loda.LODA
display_name: LODA
scaler: standard
seed_param: random_state
