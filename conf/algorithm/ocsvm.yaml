_target_: pyod.models.ocsvm.OCSVM
display_name: OCSVM
scaler: standard
