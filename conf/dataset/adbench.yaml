# @package _global_
# All of ADBench's classical sets.
datasets: [
  aloi, annthyroid, backdoor, breastw, campaign, cardio, cardiotocography, celeba, census, cover,
  donors, fault, fraud, glass, hepatitis, http, internetads, ionosphere, landsat, letter,
  lymphography, magic.gamma, mammography, mnist, musk, optdigits, pageblocks, pendigits, pima,
  satellite, satimage-2, shuttle, skin, smtp, spambase, speech, stamps, thyroid, vertebral,
  vowels, waveform, wbc, wdbc, wilt, wine, wpbc, yeast,
]
