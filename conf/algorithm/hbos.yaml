_target_: pyod.models.hbos.HBOS
display_name: HBOS
scaler: standard
