_target_: pyod.models.ecod.ECOD
display_name: ECOD
scaler: standard
