# Needs the extra `deep`.
_target_: pyod.models.lunar.LUNAR
display_name: LUNAR
scaler: standard
seed_param: random_state
