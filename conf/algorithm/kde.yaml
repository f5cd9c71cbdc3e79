_target_: pyod.models.kde.KDE
display_name: KDE
scaler: standard
