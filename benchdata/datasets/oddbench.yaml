# 220 public tasks of OddBench (Ding, Klüttermann, Wen, Chen and Akoglu, macrOData, 2026,
# arXiv:2602.09329). The files are never shipped here. They judge detectors: choose nothing on them.
suite: oddbench
url: https://raw.githubusercontent.com/psorus/Outformer/99aebce03692d1a21a4e9ccaac097fe2cc73eceb/benchmarks/oddbench
datasets:
  oddbench_agriculturalyield: {
    file: AgriculturalYield.npz, size: 432441,
    sha256: 55391c7ad9d0e59209d03f46b6315d256d9c123db866bd59b199855a4012e420,
    samples: 39448, features: 7, anomalies: 7894, distinct_rows: 34224, train_rows: 15777,
  }
  oddbench_allegationanalysis: {
    file: AllegationAnalysis.npz, size: 19692,
    sha256: 0b3aff3fbfa15d76c24c1ee605c20af81e3631ac150a04262fba3c3b71119570,
    samples: 2134, features: 5, anomalies: 8, distinct_rows: 2134, train_rows: 1063,
  }
  oddbench_androidintentmalware: {
    file: AndroidIntentMalware.npz, size: 8128,
    sha256: a97b31db27bd95f4309dea2a81b516339b55d5b0d0a84cf75913333d19f41c3d,
    samples: 1594, features: 3, anomalies: 407, distinct_rows: 121, train_rows: 593,
  }
  oddbench_appfrauddetection: {
    file: AppFraudDetection.npz, size: 54892,
    sha256: 7f67d09a36955848901af9a53b2d9ae3034e785ac55188111008551ca9b88d91,
    samples: 10000, features: 5, anomalies: 2000, distinct_rows: 7026, train_rows: 4000,
  }
  oddbench_aquaticmacroinverts: {
    file: AquaticMacroInverts.npz, size: 287368,
    sha256: 9aaec1f22d2aa6e4950a7ba13333660ac9179ac8c7550006a69c9e455735d9f8,
    samples: 2550, features: 23, anomalies: 469, distinct_rows: 2550, train_rows: 1040,
  }
  oddbench_archaeologicalanomalies: {
    file: ArchaeologicalAnomalies.npz, size: 12749,
    sha256: 0a3bb91f23aad2a70388edd764a3ea2e8b642e8509529d004da3ed5c9d9b8329,
    samples: 1123, features: 3, anomalies: 118, distinct_rows: 948, train_rows: 502,
  }
  oddbench_artcollections: {
    file: ArtCollections.npz, size: 133584,
    sha256: 977919c2b0c289f80ca74a7d317f8d8a45e5c4b09ba00e7bdea9ce568b328950,
    samples: 19282, features: 3, anomalies: 104, distinct_rows: 19282, train_rows: 9588,
  }
  oddbench_artsalesplatform: {
    file: ArtSalesPlatform.npz, size: 650333,
    sha256: 8fb31778ec97db06dc03deffbd09c8fe2668117a00a21a5c1b58150cab5e12d3,
    samples: 46867, features: 4, anomalies: 495, distinct_rows: 46866, train_rows: 23186,
  }
  oddbench_attackincidents: {
    file: AttackIncidents.npz, size: 47540,
    sha256: 9e2d70b6cd3a02c94d5a92bd1b32747a208eede4a547d5005a4fd2dc1a19634e,
    samples: 5056, features: 6, anomalies: 550, distinct_rows: 4742, train_rows: 2253,
  }
  oddbench_attackscenario: {
    file: AttackScenario.npz, size: 16648,
    sha256: 2fe9cbce8c467a3d27d4745c717e7873d65250578644eadb6be554afb0cac60d,
    samples: 2296, features: 4, anomalies: 15, distinct_rows: 1942, train_rows: 1140,
  }
  oddbench_austincrime: {
    file: AustinCrime.npz, size: 47418,
    sha256: b8ac6bd28f4aafb6dbf881c8acc7666510d2b171e0de3e0cd0607a61c8893741,
    samples: 4846, features: 4, anomalies: 204, distinct_rows: 4846, train_rows: 2321,
  }
  oddbench_axieinfinitybug: {
    file: AxieInfinityBug.npz, size: 177932,
    sha256: e03592228090a028520715c87128a8c854892056d1d753a71e58c2d987926b7a,
    samples: 8799, features: 8, anomalies: 332, distinct_rows: 8799, train_rows: 4232,
  }
  oddbench_bacillusevolution: {
    file: BacillusEvolution.npz, size: 71079,
    sha256: 9b060e574942ce1ae3f200c0bfccf631ccd14418d30951dcf543d5f3cc30473c,
    samples: 1334, features: 22, anomalies: 355, distinct_rows: 1334, train_rows: 489,
  }
  oddbench_barexamprediction: {
    file: BarExamPrediction.npz, size: 352284,
    sha256: 060fdd048acf4935127229d4407ef00254afd27b8df2118f827acb120a78ced0,
    samples: 19178, features: 10, anomalies: 1038, distinct_rows: 19178, train_rows: 9070,
  }
  oddbench_baseballbattedball: {
    file: BaseballBattedBall.npz, size: 79184,
    sha256: 221685352da8db851c9f032ac84a6d00a55c27f444dced06bb0ebc57c7e16d4c,
    samples: 1787, features: 8, anomalies: 95, distinct_rows: 1787, train_rows: 846,
  }
  oddbench_baseballpitchinganomalies: {
    file: BaseballPitchingAnomalies.npz, size: 187583,
    sha256: 41d650a6c9468475167f1211d4e3a5518814e33e615d406040743df74a8ec669,
    samples: 1576, features: 38, anomalies: 272, distinct_rows: 1576, train_rows: 652,
  }
  oddbench_batterydeviceanomaly: {
    file: BatteryDeviceAnomaly.npz, size: 19239,
    sha256: 85108a701bb8996875528eb083d8b70739fd17a7f6d99830dfe328ffb7e70d41,
    samples: 1636, features: 5, anomalies: 36, distinct_rows: 1636, train_rows: 800,
  }
  oddbench_bikesharingtemperature: {
    file: BikeSharingTemperature.npz, size: 158528,
    sha256: fed9dd1264fb8cb41eb6522ecfd12532aad53f2b932e11b8538e039f27b9ea24,
    samples: 17379, features: 6, anomalies: 68, distinct_rows: 17347, train_rows: 8654,
  }
  oddbench_billingstatus: {
    file: BillingStatus.npz, size: 26294,
    sha256: 6a0a65c318589e8d83e4c18097507ad3e5b40c1754afb713570c49ef537fa4ad,
    samples: 1108, features: 12, anomalies: 23, distinct_rows: 1108, train_rows: 542,
  }
  oddbench_biodiversitythreats: {
    file: BiodiversityThreats.npz, size: 24792,
    sha256: 99256d6ed6cddf3ba4ad1e981a7743603ac4de3c67a96fe8b6f4b972845cac6c,
    samples: 2252, features: 3, anomalies: 574, distinct_rows: 2208, train_rows: 839,
  }
  oddbench_bioexperiment: {
    file: BioExperiment.npz, size: 60719,
    sha256: c11375388b3a32144b2afa4aff38871fa0a45f13a1f5c6298833dd02431f4077,
    samples: 3259, features: 3, anomalies: 968, distinct_rows: 3259, train_rows: 1145,
  }
  oddbench_bondmarketanomalies: {
    file: BondMarketAnomalies.npz, size: 333722,
    sha256: ab5514176a897e7d3b2bceefa48a171f43127e166aeaf4f752c929fdd978262d,
    samples: 14412, features: 12, anomalies: 13, distinct_rows: 14412, train_rows: 7199,
  }
  oddbench_bridgecondition: {
    file: BridgeCondition.npz, size: 138530,
    sha256: 78d575194a00cbaff830f678c514fb2196f2947d074d54b8a57503c94b980546,
    samples: 8288, features: 3, anomalies: 27, distinct_rows: 7946, train_rows: 4130,
  }
  oddbench_bridgescour: {
    file: BridgeScour.npz, size: 199118,
    sha256: dd6a2dd763f84c23a9dd864bc7dc4f9593868d9d29b6cff017232a21aadc19a0,
    samples: 9815, features: 11, anomalies: 43, distinct_rows: 8496, train_rows: 4886,
  }
  oddbench_budgetgoal: {
    file: BudgetGoal.npz, size: 17350,
    sha256: 816b1763fb4a6101ed29e68d1f02c50ef6241a6b721434913f87376d3bc720f1,
    samples: 3323, features: 16, anomalies: 270, distinct_rows: 19, train_rows: 1526,
  }
  oddbench_bugseverity: {
    file: BugSeverity.npz, size: 125612,
    sha256: 0f823c0527230c17641350951e2cf83179e189246432cfee1e9e785b4262cd98,
    samples: 2784, features: 22, anomalies: 228, distinct_rows: 2784, train_rows: 1278,
  }
  oddbench_buildingemissions: {
    file: BuildingEmissions.npz, size: 102128,
    sha256: 3d727c69bd524586dcb34c1c1ee30d263e5cae79f017ddc34ce96f70b9b4bcc8,
    samples: 3655, features: 9, anomalies: 6, distinct_rows: 3641, train_rows: 1824,
  }
  oddbench_buildingenergycompliance: {
    file: BuildingEnergyCompliance.npz, size: 211247,
    sha256: de5ff57e21f1b821b123dbfb3b651d621566177fdf1149d0620a625ee667fc76,
    samples: 2501, features: 25, anomalies: 110, distinct_rows: 2501, train_rows: 1195,
  }
  oddbench_buildinginspections: {
    file: BuildingInspections.npz, size: 318958,
    sha256: dbffdbaf8cf6465b69a7e98f7612bd89b804b8192bb56809f0a8de3adae7d395,
    samples: 27619, features: 5, anomalies: 2935, distinct_rows: 13290, train_rows: 12342,
  }
  oddbench_businessinspections: {
    file: BusinessInspections.npz, size: 155507,
    sha256: 161c6552a2c22be1d77819e5a36142c977aae6515e9e691b00e792cf05346a8d,
    samples: 16103, features: 4, anomalies: 121, distinct_rows: 4044, train_rows: 7991,
  }
  oddbench_businessinvoicestatus: {
    file: BusinessInvoiceStatus.npz, size: 57160,
    sha256: 9ed9300a82b9cfd793c548e197a818227da92187d0fe07fb9bcd75411267d924,
    samples: 3996, features: 4, anomalies: 1100, distinct_rows: 3996, train_rows: 1448,
  }
  oddbench_businessprocessfraud: {
    file: BusinessProcessFraud.npz, size: 74461,
    sha256: b88b7fc03d02d7a876f442d5f244471bd7df9d597ce89fad77b48af58e4cce36,
    samples: 4228, features: 7, anomalies: 130, distinct_rows: 4228, train_rows: 2049,
  }
  oddbench_busstopprior: {
    file: BusStopPrior.npz, size: 124502,
    sha256: 496cf834bebc06f2304b4d139cb255789570b48e11f5704d537a0be3d8324d3a,
    samples: 5225, features: 6, anomalies: 59, distinct_rows: 5225, train_rows: 2583,
  }
  oddbench_bustracking: {
    file: BusTracking.npz, size: 80922,
    sha256: 032e4ac370f3a4700194e69813595c56ac569c628fac8a8845df092df35c6869,
    samples: 2045, features: 8, anomalies: 314, distinct_rows: 1943, train_rows: 865,
  }
  oddbench_callrecordoutcomes: {
    file: CallRecordOutcomes.npz, size: 22646,
    sha256: d58ea8e2906238a78f41c47f65e22500201745eadf7f902f9f8d1ffa31a57d65,
    samples: 1143, features: 5, anomalies: 8, distinct_rows: 1143, train_rows: 567,
  }
  oddbench_campaignoutcome: {
    file: CampaignOutcome.npz, size: 352023,
    sha256: 8a369d68e2811c32de76f33c631084ace4770052281f6c930b8da4aabcb61703,
    samples: 29149, features: 7, anomalies: 3403, distinct_rows: 29149, train_rows: 12873,
  }
  oddbench_cancerdiagnosis: {
    file: CancerDiagnosis.npz, size: 51533,
    sha256: f8b6c0ec6fade15ae67e466c8fbdf0fd33232215b60bdfa0a1541675d94f26db,
    samples: 3809, features: 7, anomalies: 24, distinct_rows: 3378, train_rows: 1892,
  }
  oddbench_cancergeneexpression: {
    file: CancerGeneExpression.npz, size: 551085,
    sha256: bf878e07104dadb2548f3235787fb241c36d79fa5d2c934e70c5f6dfcd1dd034,
    samples: 1244, features: 146, anomalies: 32, distinct_rows: 1244, train_rows: 606,
  }
  oddbench_carmakeanomaly: {
    file: CarMakeAnomaly.npz, size: 230614,
    sha256: 4de90e06fcb41f92f85f10cbd0cf0a95757b3a4bf32ada091f4af3ddaf12373a,
    samples: 25997, features: 4, anomalies: 203, distinct_rows: 25692, train_rows: 12893,
  }
  oddbench_casepriority: {
    file: CasePriority.npz, size: 1025511,
    sha256: f262ac6ed9a3a4e44378ce9f95cc03056ca2b9e164c05abd3b6c957b58a4cecb,
    samples: 24510, features: 27, anomalies: 270, distinct_rows: 17573, train_rows: 12120,
  }
  oddbench_cellmorphology: {
    file: CellMorphology.npz, size: 28393,
    sha256: 20665e33671a415edf4c5bc97beb06543bc7562cd2662073cee55059a4d5124b,
    samples: 1636, features: 14, anomalies: 76, distinct_rows: 1631, train_rows: 780,
  }
  oddbench_chainconfig: {
    file: ChainConfig.npz, size: 18635,
    sha256: 8f10ba6f850a8a8b6f594ef15e21121834e4358a91c73735cb0ac844e5577023,
    samples: 4330, features: 3, anomalies: 1076, distinct_rows: 851, train_rows: 1627,
  }
  oddbench_citytreecondition: {
    file: CityTreeCondition.npz, size: 40006,
    sha256: 2633828118ad7a6d3a29a99a356aeec5d8a16b4e61854ee570b0d11c10f47ada,
    samples: 1226, features: 10, anomalies: 73, distinct_rows: 1226, train_rows: 576,
  }
  oddbench_coastalmonitoring: {
    file: CoastalMonitoring.npz, size: 23474,
    sha256: ce4b95fa1ee45dde3acfde79ce8460e0b91ab8739fa5e4b88f7d8aec4f6cd755,
    samples: 1004, features: 8, anomalies: 19, distinct_rows: 1003, train_rows: 492,
  }
  oddbench_codesmell: {
    file: CodeSmell.npz, size: 30174,
    sha256: b5990a6747ea3ad8892df9e93742d40f8cb778f97198382c9aed2c5082e97402,
    samples: 2167, features: 6, anomalies: 380, distinct_rows: 1952, train_rows: 893,
  }
  oddbench_codestrata: {
    file: CodeStrata.npz, size: 34299,
    sha256: 4ffa55188fd1e80ecd114d3be14d8498195a421fad1e358c113734d3fd563452,
    samples: 1795, features: 4, anomalies: 47, distinct_rows: 1768, train_rows: 874,
  }
  oddbench_codesurvival: {
    file: CodeSurvival.npz, size: 42815,
    sha256: ccf1a838f4d7b478353391528039771c560ac35dfb64c88a959b8daca651f1be,
    samples: 4996, features: 8, anomalies: 1407, distinct_rows: 4693, train_rows: 1794,
  }
  oddbench_cognitiveresponse: {
    file: CognitiveResponse.npz, size: 52533,
    sha256: b948c263f08875f3cfdb945376dfcd327fa472270a3ad801669102e169792007,
    samples: 5184, features: 3, anomalies: 576, distinct_rows: 5184, train_rows: 2304,
  }
  oddbench_couriershipmentstatus: {
    file: CourierShipmentStatus.npz, size: 55354,
    sha256: ebfe4026d13ebab51d307cb83d4e62ddfa29916859b6065631b9a5bc40a56e33,
    samples: 5990, features: 9, anomalies: 1118, distinct_rows: 2900, train_rows: 2436,
  }
  oddbench_courseregistration: {
    file: CourseRegistration.npz, size: 132617,
    sha256: 39345c397b168320eeafa44ceebb0cadfd96d2d46223a5c8d11b7211254ec9a1,
    samples: 25435, features: 5, anomalies: 2225, distinct_rows: 7561, train_rows: 11605,
  }
  oddbench_cpuverification: {
    file: CPUVerification.npz, size: 28369,
    sha256: 0f7379a76fbc6dfdc98d126da4eb9e4a6e9b19e0a19b6f5e0114de518e067ac9,
    samples: 1998, features: 3, anomalies: 72, distinct_rows: 1998, train_rows: 963,
  }
  oddbench_crimefrauddetection: {
    file: CrimeFraudDetection.npz, size: 267357,
    sha256: dcf24e0bb3ae5a6322837098fe400cf98d9e79d0f6e8ee28a0275c530de7b355,
    samples: 13307, features: 10, anomalies: 1039, distinct_rows: 13307, train_rows: 6134,
  }
  oddbench_customercampaignoutcome: {
    file: CustomerCampaignOutcome.npz, size: 182499,
    sha256: 25171432088cede30669c371c857d28da5258b20fa7898b9be2952297f391267,
    samples: 21161, features: 6, anomalies: 2507, distinct_rows: 21140, train_rows: 9327,
  }
  oddbench_cybersecurityvulnerability: {
    file: CybersecurityVulnerability.npz, size: 76888,
    sha256: dc851771f15071253b853ca51ce67103401236712d67e9824f615b697db7b978,
    samples: 21045, features: 6, anomalies: 3371, distinct_rows: 809, train_rows: 8836,
  }
  oddbench_dallasshelteroutcomes: {
    file: DallasShelterOutcomes.npz, size: 117749,
    sha256: 6fa8ddebdd1c30d6c467c44a2c2e520bfda5dbc107981008421b10aac5d1d40b,
    samples: 5541, features: 13, anomalies: 49, distinct_rows: 5541, train_rows: 2746,
  }
  oddbench_damagefunctionsources: {
    file: DamageFunctionSources.npz, size: 168194,
    sha256: 1df0863b53e6916dd19dbf992af837a9cc5533809ceb436b4843401ab5ab7f3f,
    samples: 32580, features: 3, anomalies: 42, distinct_rows: 12394, train_rows: 16268,
  }
  oddbench_databreachrisk: {
    file: DataBreachRisk.npz, size: 35397,
    sha256: 29e7f5754a74211e685679fd449d182769270eec52aa77d7be1342d499d22d3c,
    samples: 5806, features: 3, anomalies: 1570, distinct_rows: 5806, train_rows: 2118,
  }
  oddbench_dentalconditionanomaly: {
    file: DentalConditionAnomaly.npz, size: 973019,
    sha256: f68fb5735d06c850d613039bf36fae03b9ad0e7855919ced57aed156b503e1f3,
    samples: 32046, features: 14, anomalies: 7920, distinct_rows: 31833, train_rows: 12063,
  }
  oddbench_devcycleanomalies: {
    file: DevCycleAnomalies.npz, size: 16174,
    sha256: 4ecc9070336a15094fd6a51f32b03920b6492208683bb76a70e2403f2388d79f,
    samples: 1257, features: 9, anomalies: 329, distinct_rows: 692, train_rows: 464,
  }
  oddbench_developersurvey: {
    file: DeveloperSurvey.npz, size: 19538,
    sha256: a034bce4a70461f2c5728aeb36a6db9a1b9ced6d3b46c4d837d07e5d04f83016,
    samples: 3366, features: 5, anomalies: 119, distinct_rows: 2741, train_rows: 1623,
  }
  oddbench_diamondclarity: {
    file: DiamondClarity.npz, size: 386936,
    sha256: 4bb5b3aaf6bb3b8c933eac989722016b1650135c5ed2fe5d47f2a5b70cd80b40,
    samples: 18002, features: 10, anomalies: 1327, distinct_rows: 17949, train_rows: 8337,
  }
  oddbench_doctorvisits: {
    file: DoctorVisits.npz, size: 248220,
    sha256: 1a6da6d44260ac761fecbfe3c06ee22860c1df01ac9255c87b39ff523c569070,
    samples: 23713, features: 7, anomalies: 3010, distinct_rows: 23713, train_rows: 10351,
  }
  oddbench_dragonflysystem: {
    file: DragonFlySystem.npz, size: 60208,
    sha256: 1e881ea958f79d15a789af19cf22cefffb4c05d2f33515d1f5c43df4b0b1bc24,
    samples: 22109, features: 4, anomalies: 5186, distinct_rows: 922, train_rows: 8461,
  }
  oddbench_dronenavigation: {
    file: DroneNavigation.npz, size: 3596866,
    sha256: 5778dc821845ebd7b3421e9a4ab5c4fd04c734434b107558fd71ed55557741dd,
    samples: 6177, features: 119, anomalies: 9, distinct_rows: 6177, train_rows: 3084,
  }
  oddbench_electionvoterlists: {
    file: ElectionVoterLists.npz, size: 51514,
    sha256: 45ec2ff7083b3d6ab7de26e1c6ae790b07aa7c1d1a343ebdb2978fe57660b2ce,
    samples: 4038, features: 6, anomalies: 257, distinct_rows: 4038, train_rows: 1890,
  }
  oddbench_emailspamdetection: {
    file: EmailSpamDetection.npz, size: 810988,
    sha256: 29994b64d9c7e8e2869dc7cbf5d48434aba73f988ffd3804b7c059b31329b477,
    samples: 2892, features: 72, anomalies: 481, distinct_rows: 2854, train_rows: 1205,
  }
  oddbench_energysystemanomaly: {
    file: EnergySystemAnomaly.npz, size: 116441,
    sha256: 05d2b697396c5f0e1ebfcbe538fa6b56c0dec44bb801edf69b4f0af0dd52a06a,
    samples: 9830, features: 9, anomalies: 11, distinct_rows: 9830, train_rows: 4909,
  }
  oddbench_entityrelationshipanomalies: {
    file: EntityRelationshipAnomalies.npz, size: 12543,
    sha256: 8c7a4fed504267757415147d6133f99b6e18f30272d968bf15d75bbc914ef95f,
    samples: 1066, features: 3, anomalies: 6, distinct_rows: 1066, train_rows: 530,
  }
  oddbench_environmentalconcernsurvey: {
    file: EnvironmentalConcernSurvey.npz, size: 42958,
    sha256: 9961752ffe2b26c0745e1828a401e0ba59f8b177cd4dd12b4718c578090f8629,
    samples: 2188, features: 5, anomalies: 458, distinct_rows: 2186, train_rows: 865,
  }
  oddbench_epidemiologycases: {
    file: EpidemiologyCases.npz, size: 23518,
    sha256: 8be8e7718cfb229d3d4438ff530667fbfad82407ee682ee7cda6b779f08372aa,
    samples: 4835, features: 4, anomalies: 29, distinct_rows: 2379, train_rows: 2403,
  }
  oddbench_erroreventcategories: {
    file: ErrorEventCategories.npz, size: 27841,
    sha256: 0fc7a3f60374d66cc840e0aa6b082bdacfdb5948f06acd45f9d73d9b188c98aa,
    samples: 1336, features: 7, anomalies: 7, distinct_rows: 1240, train_rows: 664,
  }
  oddbench_eventoutcome: {
    file: EventOutcome.npz, size: 22065,
    sha256: 1a595d021a4d14602886cc52207ba3dfb4b963bd209108c9f527f01c817c4baa,
    samples: 2717, features: 3, anomalies: 22, distinct_rows: 2716, train_rows: 1347,
  }
  oddbench_examperformance: {
    file: ExamPerformance.npz, size: 11887,
    sha256: dbc01efd81aa8703ec395ebe52aee2eaddc30d6864819da1558e152c6fcd5382,
    samples: 1000, features: 4, anomalies: 102, distinct_rows: 980, train_rows: 449,
  }
  oddbench_facilityviolation: {
    file: FacilityViolation.npz, size: 485234,
    sha256: b36f9051cfbe725e04649a2334f497d5bdc518bf100781aa94bc7a185f55d383,
    samples: 45987, features: 5, anomalies: 177, distinct_rows: 45987, train_rows: 22905,
  }
  oddbench_fantasyfootball: {
    file: FantasyFootball.npz, size: 42270,
    sha256: 62ffa3ca4096ab37417a2999e708a235fe766dc54920ec1baddcaa62b54f1cee,
    samples: 3065, features: 10, anomalies: 712, distinct_rows: 3065, train_rows: 1176,
  }
  oddbench_financialtransactionanomalies: {
    file: FinancialTransactionAnomalies.npz, size: 415125,
    sha256: 6d5690d4e0792819e59045f3a44dff70ac335dfe084b64c74ca1fa7f8953f8fb,
    samples: 18883, features: 5, anomalies: 1929, distinct_rows: 18883, train_rows: 8477,
  }
  oddbench_fishinganomalies: {
    file: FishingAnomalies.npz, size: 50054,
    sha256: 83f8d6a343c0dbe64d250fcc1eb53ea8edb838c43f73c324a606087f92db8613,
    samples: 9148, features: 3, anomalies: 485, distinct_rows: 2903, train_rows: 4331,
  }
  oddbench_fishinggearperformance: {
    file: FishingGearPerformance.npz, size: 64129,
    sha256: c47f1ebc37e5aee1c812a9dacee84ee6db0cd30f5c1e6c9a020a7bfa434084c5,
    samples: 1050, features: 23, anomalies: 10, distinct_rows: 890, train_rows: 520,
  }
  oddbench_footballbetting: {
    file: FootballBetting.npz, size: 60890,
    sha256: 19b1ea8c6ec37914d836ce8bb109846b7cfb2a150ed76871639618817e4b3ac8,
    samples: 7539, features: 4, anomalies: 2145, distinct_rows: 7452, train_rows: 2697,
  }
  oddbench_footballplayerposition: {
    file: FootballPlayerPosition.npz, size: 560029,
    sha256: db15f377efbdc4da09d9911bd016ac815fefb6630f9fb2a39065c3fb4664a1af,
    samples: 10145, features: 39, anomalies: 2642, distinct_rows: 10145, train_rows: 3751,
  }
  oddbench_fraudeventlog: {
    file: FraudEventLog.npz, size: 36186,
    sha256: 9ca4d67390f78aab8446360115c2cebc83ac3aa2b50be1781ec3bd3a72640a1d,
    samples: 8165, features: 3, anomalies: 270, distinct_rows: 3903, train_rows: 3947,
  }
  oddbench_gameengagement: {
    file: GameEngagement.npz, size: 43374,
    sha256: bbde88f2069767b84514f9bc29ce1c4702c64ed901c5846f7e54bb7cfed09142,
    samples: 2166, features: 9, anomalies: 104, distinct_rows: 2166, train_rows: 1031,
  }
  oddbench_gameregret: {
    file: GameRegret.npz, size: 12951,
    sha256: 6c84d0f5380af41b05752a0ddd028a8298c8ee22906877cd5b2b0a5995c7657c,
    samples: 1760, features: 3, anomalies: 30, distinct_rows: 1173, train_rows: 865,
  }
  oddbench_geneticanalysis: {
    file: GeneticAnalysis.npz, size: 123503,
    sha256: 0ee11edcfa505a399d8f21fb239b7831a21735e2f6a299c385ceba33444f3995,
    samples: 5851, features: 5, anomalies: 296, distinct_rows: 5851, train_rows: 2777,
  }
  oddbench_geneticvariation: {
    file: GeneticVariation.npz, size: 43784,
    sha256: bede9c363359e7d9aca5dbca81a44d495858d315b7f46652769ca8e371907d3c,
    samples: 6016, features: 6, anomalies: 1440, distinct_rows: 4998, train_rows: 2288,
  }
  oddbench_genomicsequencing: {
    file: GenomicSequencing.npz, size: 65428,
    sha256: 4b1c9679fb7d5889f978920473bd730070c92ef568eb7341ea0d42384afeae8e,
    samples: 2621, features: 10, anomalies: 117, distinct_rows: 2621, train_rows: 1252,
  }
  oddbench_geologicalstructure: {
    file: GeologicalStructure.npz, size: 31129,
    sha256: 84e651d3139bdaf708cc5378fc482538606b120ee977dc121e3106ef8b6b3c1a,
    samples: 1004, features: 4, anomalies: 12, distinct_rows: 1004, train_rows: 496,
  }
  oddbench_geospatialinvestigation: {
    file: GeospatialInvestigation.npz, size: 27902,
    sha256: ea3c00ba94f514f855c9cb8c1400a3cc6d6fc46b8ddd46c75da82a3b34a5fb7c,
    samples: 1246, features: 5, anomalies: 178, distinct_rows: 1211, train_rows: 534,
  }
  oddbench_globalsharkattacks: {
    file: GlobalSharkAttacks.npz, size: 13979,
    sha256: b7e188a14629532a9ed47b7d7fbf24d6ba1e342ad7efaad9313e161c00ca420e,
    samples: 19974, features: 3, anomalies: 547, distinct_rows: 561, train_rows: 9713,
  }
  oddbench_globalterrorismattack: {
    file: GlobalTerrorismAttack.npz, size: 191047,
    sha256: 992b6d18925a2d985ba711bc43a81c1109a878c4363105d6086674c36884267d,
    samples: 33620, features: 5, anomalies: 6999, distinct_rows: 24438, train_rows: 13310,
  }
  oddbench_gpupowerprofile: {
    file: GPUPowerProfile.npz, size: 14135,
    sha256: 2d781cfab6bb4f08c69c78918df340dc1a5768b664908d6dfcce509ef9c42c50,
    samples: 1006, features: 7, anomalies: 20, distinct_rows: 973, train_rows: 493,
  }
  oddbench_gpuresourceusage: {
    file: GPUResourceUsage.npz, size: 128406,
    sha256: fd1b04e9fae0ef978b0c2427f690102d897a46c2daf50297b328c9ac53ecf36d,
    samples: 21886, features: 4, anomalies: 1112, distinct_rows: 17351, train_rows: 10387,
  }
  oddbench_groceryerrordept: {
    file: GroceryErrorDept.npz, size: 42243,
    sha256: 87e12c5be513be1042b2bf305e0c0871e16126c960868b3a73d0ca2321a55c25,
    samples: 4555, features: 3, anomalies: 165, distinct_rows: 3361, train_rows: 2195,
  }
  oddbench_hardwaredesignmetrics: {
    file: HardwareDesignMetrics.npz, size: 41451,
    sha256: 21b6db41167b1c340063fb3b1f02b04e5b2f6ac858add22d14bc9bf5103af55a,
    samples: 2660, features: 11, anomalies: 750, distinct_rows: 2660, train_rows: 955,
  }
  oddbench_healthbehavior: {
    file: HealthBehavior.npz, size: 56076,
    sha256: bcaf3a15252c2bfa18be7b92191a84ab735abfd5595b9a23613a107cc8e21f7f,
    samples: 5187, features: 6, anomalies: 392, distinct_rows: 4055, train_rows: 2397,
  }
  oddbench_healthpulse: {
    file: HealthPulse.npz, size: 3249216,
    sha256: e417a1d6e3c45362e72ba15124cc6e882a26da0055a85783fb3bcdab406a8658,
    samples: 44119, features: 28, anomalies: 863, distinct_rows: 44119, train_rows: 21628,
  }
  oddbench_heatvulnerability: {
    file: HeatVulnerability.npz, size: 62248,
    sha256: c9b1f0a753310bac57872afb1f101862ffc17117da2190656e43baba1bd2f5ab,
    samples: 9376, features: 6, anomalies: 2344, distinct_rows: 437, train_rows: 3516,
  }
  oddbench_hockeyplayerstatus: {
    file: HockeyPlayerStatus.npz, size: 18065,
    sha256: 8b1eca665c8f6d4a04fe067293f73dd64877452a3d8a5548ed550085538bf170,
    samples: 6341, features: 3, anomalies: 24, distinct_rows: 615, train_rows: 3158,
  }
  oddbench_homicidecircumstance: {
    file: HomicideCircumstance.npz, size: 27114,
    sha256: b43269ae9b989290d45e7320203f3397d486bac2ff782fb8aa85991fd463b425,
    samples: 2488, features: 7, anomalies: 45, distinct_rows: 2437, train_rows: 1221,
  }
  oddbench_hospitalreadmissions: {
    file: HospitalReadmissions.npz, size: 36296,
    sha256: 2c5e65b9f13a1c548ef8222d810151dfe202f47bc164201e6254a52183688db3,
    samples: 5571, features: 7, anomalies: 41, distinct_rows: 5136, train_rows: 2765,
  }
  oddbench_housepricesales: {
    file: HousePriceSales.npz, size: 52108,
    sha256: eac0c20eeccf4d3052e8bd9147d4592fe36836a2842704e3912f7d14ec020543,
    samples: 1299, features: 23, anomalies: 101, distinct_rows: 1299, train_rows: 599,
  }
  oddbench_housingconstruction: {
    file: HousingConstruction.npz, size: 1142377,
    sha256: fe41e4e99254ec30a90f71cc443f0589c98d09c9ea87dd5930e20298f28b258c,
    samples: 21424, features: 9, anomalies: 19, distinct_rows: 21424, train_rows: 10700,
  }
  oddbench_humanobjectinteraction: {
    file: HumanObjectInteraction.npz, size: 23554,
    sha256: fd3875152caaf97651015e62cb21c59f61cc53a77ce1a04ab9f045dc3476e2b4,
    samples: 1954, features: 5, anomalies: 317, distinct_rows: 1954, train_rows: 818,
  }
  oddbench_humanrobotcollaboration: {
    file: HumanRobotCollaboration.npz, size: 80776,
    sha256: ce30f0b27ff42204b0694776da1c6fa711311cf6947b9403298ae754d3c7cff1,
    samples: 10784, features: 3, anomalies: 1883, distinct_rows: 2508, train_rows: 4450,
  }
  oddbench_hurricanetracks: {
    file: HurricaneTracks.npz, size: 53019,
    sha256: 26d4f1af7f3a95edef9d2578e66a0f944cc1fa4bdd89bf8824fcf03c1af54dcd,
    samples: 4400, features: 7, anomalies: 32, distinct_rows: 4400, train_rows: 2184,
  }
  oddbench_incidentportfolio: {
    file: IncidentPortfolio.npz, size: 91275,
    sha256: 3fc4a60ab9ecac4d8dcbf0b5ebd331c4f43cd2a73047f03944fa09795da6ab88,
    samples: 7231, features: 4, anomalies: 14, distinct_rows: 7228, train_rows: 3608,
  }
  oddbench_industrialequipment: {
    file: IndustrialEquipment.npz, size: 1024636,
    sha256: 7dc595f46a0cf19554179d7c6c3500afbfa70c1ffac08b93a0f919963cc55e36,
    samples: 29418, features: 10, anomalies: 5259, distinct_rows: 23920, train_rows: 12079,
  }
  oddbench_jobstatus: {
    file: JobStatus.npz, size: 1455584,
    sha256: 234b03845cd989ceacd07f7519c4979721ef6aab0ee86537b23822459c0c0f62,
    samples: 38081, features: 19, anomalies: 76, distinct_rows: 38081, train_rows: 19002,
  }
  oddbench_kickstartercampaigns: {
    file: KickstarterCampaigns.npz, size: 166933,
    sha256: 8276ae3bcbd56ef879bfc35823373a9291a32ff3754c5c4c8ea9cd1fbed35e57,
    samples: 3986, features: 12, anomalies: 1156, distinct_rows: 3986, train_rows: 1415,
  }
  oddbench_landrarity: {
    file: LandRarity.npz, size: 31734,
    sha256: f7738c41dd83f7bd84f1c2f449c693cd90bcb796ba5b4c86ba14ceaf9864bc0b,
    samples: 3181, features: 7, anomalies: 378, distinct_rows: 3177, train_rows: 1401,
  }
  oddbench_landshapeanomaly: {
    file: LandShapeAnomaly.npz, size: 141374,
    sha256: 4cb513015e5b2419fb1d1385308350e5f5cff7942aba5eec8e73eb2097e0668b,
    samples: 4036, features: 11, anomalies: 490, distinct_rows: 4030, train_rows: 1773,
  }
  oddbench_landslidevolume: {
    file: LandslideVolume.npz, size: 82635,
    sha256: 3dfeee673ba455c039c61faea56e90bb925069a53fd577bd4d2cfb7e8e62a3ae,
    samples: 3096, features: 4, anomalies: 18, distinct_rows: 3096, train_rows: 1539,
  }
  oddbench_magiccardrarity: {
    file: MagicCardRarity.npz, size: 9825,
    sha256: 6ef5364872ea8de8c15153486be5865f8e0615dd816108b0bf929adb8368e61b,
    samples: 2177, features: 3, anomalies: 214, distinct_rows: 166, train_rows: 981,
  }
  oddbench_medicalclassificationanomalies: {
    file: MedicalClassificationAnomalies.npz, size: 323197,
    sha256: 292eb60a91c3a335a04eede185b83f7e99c3b2c7f02ce5950abcfcce4189807a,
    samples: 31103, features: 4, anomalies: 2063, distinct_rows: 31103, train_rows: 14520,
  }
  oddbench_mineaccident: {
    file: MineAccident.npz, size: 163367,
    sha256: ab85d3398ecc9871eaa06d93a0dff9e13726d6f2733594ed1eb5d814b459771d,
    samples: 3826, features: 21, anomalies: 8, distinct_rows: 3826, train_rows: 1909,
  }
  oddbench_mineralcomposition: {
    file: MineralComposition.npz, size: 1574818,
    sha256: 76f47221d4e66125fea92de773243fb79b36adbf0f8115813e5965bdd5a2d95c,
    samples: 27347, features: 17, anomalies: 33, distinct_rows: 27347, train_rows: 13655,
  }
  oddbench_moldprocess: {
    file: MoldProcess.npz, size: 42700,
    sha256: d936ab3535715dd611fa0fe38c85f8cea3e38bbb9e172b6a24dfa324b09ae99c,
    samples: 1289, features: 27, anomalies: 101, distinct_rows: 1289, train_rows: 594,
  }
  oddbench_monsteraberration: {
    file: MonsterAberration.npz, size: 9024,
    sha256: 8289df338273fbb8031f31008bba689e79fc018b5f712d3c3c0bf536e20f1c0f,
    samples: 1159, features: 3, anomalies: 259, distinct_rows: 247, train_rows: 450,
  }
  oddbench_motionlearningevents: {
    file: MotionLearningEvents.npz, size: 27179,
    sha256: f3f133497be6a5a45cbea959829dc9e217065ac848cbc063b799b8f060568ecb,
    samples: 11036, features: 3, anomalies: 12, distinct_rows: 62, train_rows: 5512,
  }
  oddbench_mouseinteractionphase: {
    file: MouseInteractionPhase.npz, size: 363587,
    sha256: 6b402634d4e4139310affdf9ca9dca0db3cc2f5c829dcb080666326cd5795319,
    samples: 29155, features: 5, anomalies: 3246, distinct_rows: 29154, train_rows: 12954,
  }
  oddbench_musicfamiliarity: {
    file: MusicFamiliarity.npz, size: 132458,
    sha256: 253754afc48ca6565d71543a2eb4885a565b33695889ee6b4941ef2315349450,
    samples: 22025, features: 5, anomalies: 5912, distinct_rows: 21535, train_rows: 8056,
  }
  oddbench_musicgenreanomaly: {
    file: MusicGenreAnomaly.npz, size: 48991,
    sha256: 743ac28575c2402b55484d72639d6188b7f06d5e3aef04f65b2bd5eecb2e144a,
    samples: 1856, features: 13, anomalies: 32, distinct_rows: 1856, train_rows: 912,
  }
  oddbench_navigationbugreport: {
    file: NavigationBugReport.npz, size: 39617,
    sha256: e911d213a1f71e5ab9f98c6418f914a635a770ecfb85258f56508e34fa53941e,
    samples: 1102, features: 8, anomalies: 48, distinct_rows: 1102, train_rows: 527,
  }
  oddbench_networkflowanomalies: {
    file: NetworkFlowAnomalies.npz, size: 64092,
    sha256: 5198abf34f73a54512063f0fb4aa1da1c8ca7fa01f7413ebbbce0a3613b7e75f,
    samples: 4976, features: 6, anomalies: 149, distinct_rows: 4903, train_rows: 2413,
  }
  oddbench_nftprimaterarity: {
    file: NFTPrimateRarity.npz, size: 37575,
    sha256: e72979fb8dd4677233848507aaa1bd4d4d21462124e77baa451cd3737408bb46,
    samples: 2566, features: 7, anomalies: 645, distinct_rows: 2565, train_rows: 960,
  }
  oddbench_okcupiduserbehavior: {
    file: OkCupidUserBehavior.npz, size: 42954,
    sha256: 1240b2cd35850f6e399b5905532702a9cd9c53cd3d74f3738899912116bd63df,
    samples: 3238, features: 4, anomalies: 415, distinct_rows: 3238, train_rows: 1411,
  }
  oddbench_patientstatustracking: {
    file: PatientStatusTracking.npz, size: 68580,
    sha256: 6388153d46de313df4ed5afc4201ac0445393e83596169443afb63309745ad24,
    samples: 3437, features: 6, anomalies: 31, distinct_rows: 3427, train_rows: 1703,
  }
  oddbench_performanceresult: {
    file: PerformanceResult.npz, size: 13092,
    sha256: d9c318e475d1f71a80ddb551227e1eba251b52865d25b2d0cd27565af9a7b7a9,
    samples: 1000, features: 5, anomalies: 30, distinct_rows: 978, train_rows: 485,
  }
  oddbench_planetaryemissions: {
    file: PlanetaryEmissions.npz, size: 38127,
    sha256: 08e7ea7f2827c9b4bf04ffc073298a884e57c5716d69918a3a0a8917267872ea,
    samples: 1744, features: 3, anomalies: 507, distinct_rows: 1651, train_rows: 618,
  }
  oddbench_policearrestfraud: {
    file: PoliceArrestFraud.npz, size: 11136,
    sha256: 9a73c67eeec3e6b7f66575b500cb471596752823325b0c112aa0d2d8a07a66cf,
    samples: 1247, features: 3, anomalies: 20, distinct_rows: 1221, train_rows: 613,
  }
  oddbench_policeforcedisturbance: {
    file: PoliceForceDisturbance.npz, size: 608866,
    sha256: 4e0eed2a5c22f02f56c406570d0e9eb4cf82fcece22be67085a1237b46870c13,
    samples: 12496, features: 18, anomalies: 2147, distinct_rows: 7959, train_rows: 5174,
  }
  oddbench_politicalinterestmisinformation: {
    file: PoliticalInterestMisinformation.npz, size: 275330,
    sha256: 2a22ff8d14b72b68c6d493104aef1b42192a5536a942ea90b7e1a9114119fa5e,
    samples: 23680, features: 9, anomalies: 6464, distinct_rows: 23680, train_rows: 8608,
  }
  oddbench_postcodevalidation: {
    file: PostcodeValidation.npz, size: 276884,
    sha256: f76a05c17c94e25380d2ea0686aa9d672fe26b35dee34cc650d3c993ca258109,
    samples: 15435, features: 9, anomalies: 7, distinct_rows: 15435, train_rows: 7714,
  }
  oddbench_pricevalidation: {
    file: PriceValidation.npz, size: 25092,
    sha256: 1011d811f9b1334bfff6a536d2ca0fe5c74f3b89e3da123a8adab11feacd4247,
    samples: 5807, features: 3, anomalies: 31, distinct_rows: 1439, train_rows: 2888,
  }
  oddbench_productionrunstatus: {
    file: ProductionRunStatus.npz, size: 312444,
    sha256: 03a9dd0ef78780813705eeac95d312602999118992ecd9aa5ce32d773cf77bcb,
    samples: 43992, features: 7, anomalies: 918, distinct_rows: 3465, train_rows: 21537,
  }
  oddbench_programminganomalies: {
    file: ProgrammingAnomalies.npz, size: 425213,
    sha256: 0a9be6c2f911466dc6bb502a5355a803cda3bd470a3c6b6d7164fae51236ad66,
    samples: 32618, features: 6, anomalies: 271, distinct_rows: 32618, train_rows: 16170,
  }
  oddbench_propertycondition: {
    file: PropertyCondition.npz, size: 576864,
    sha256: 1c98f75571bbec42de6f19023dfc18031e115c3c311f939d510676fee2e66c04,
    samples: 24649, features: 7, anomalies: 5152, distinct_rows: 24649, train_rows: 9748,
  }
  oddbench_prosperloan: {
    file: ProsperLoan.npz, size: 1078713,
    sha256: e87671c7b0d0b2cab845e1d5fc0f060fab31d8c57d16aa6ec2221ad4abc6122f,
    samples: 12922, features: 33, anomalies: 3035, distinct_rows: 12922, train_rows: 4943,
  }
  oddbench_prostatecancertreatment: {
    file: ProstateCancerTreatment.npz, size: 52937,
    sha256: 3dbd34f8d705e718a9c5290d236e9dd9adda15224d4273837abc5e8f1d41bf08,
    samples: 1362, features: 13, anomalies: 17, distinct_rows: 1350, train_rows: 672,
  }
  oddbench_proteincodonanalysis: {
    file: ProteinCodonAnalysis.npz, size: 916729,
    sha256: 78029e7b86c94be6b30cb4ae96fc49989f1b872c70f3287b5544d70fc611225e,
    samples: 32057, features: 14, anomalies: 214, distinct_rows: 31831, train_rows: 15921,
  }
  oddbench_protestevents: {
    file: ProtestEvents.npz, size: 182654,
    sha256: eee4603e3e2fb6ad97c70a935e8f2a2675fbb7fb0df47868018dcebebfa8ee5a,
    samples: 24366, features: 4, anomalies: 105, distinct_rows: 11217, train_rows: 12130,
  }
  oddbench_protestviolence: {
    file: ProtestViolence.npz, size: 321973,
    sha256: 1b3f82cd2711f560c86b1178ef059d5392f64b4aab7f5236354ce2d61e4f3e98,
    samples: 20224, features: 7, anomalies: 2686, distinct_rows: 18004, train_rows: 8769,
  }
  oddbench_psychologicaltrialvalidity: {
    file: PsychologicalTrialValidity.npz, size: 110100,
    sha256: 6d30ec320dba44d168a408025c3e8caa7469f26f4591d6a02182a107fc8d1a84,
    samples: 16128, features: 5, anomalies: 4032, distinct_rows: 16088, train_rows: 6048,
  }
  oddbench_ptenphosphatase: {
    file: PTENPhosphatase.npz, size: 905994,
    sha256: 3c0cd6bdff6f682e7f53727b20dbb785cf2e1dde937c92262bbfc751638cef7d,
    samples: 6546, features: 18, anomalies: 442, distinct_rows: 6546, train_rows: 3052,
  }
  oddbench_racingmotion: {
    file: RacingMotion.npz, size: 448132,
    sha256: d8114b359699989cae2691f200956ebaddab639a8a8436338376ed739241e558,
    samples: 13211, features: 10, anomalies: 2924, distinct_rows: 13211, train_rows: 5143,
  }
  oddbench_realestateblocktype: {
    file: RealEstateBlockType.npz, size: 24084,
    sha256: 76d361a4d5258bab31af8f30f93f3dcf2e3e57776ccd95eda9aee7ec2c562d4f,
    samples: 2788, features: 3, anomalies: 276, distinct_rows: 2586, train_rows: 1256,
  }
  oddbench_realestateirregularity: {
    file: RealEstateIrregularity.npz, size: 56979,
    sha256: 0669e4e6290dd72b6e9adfb06797aab79633cada815d98b715be7695cbf342eb,
    samples: 2503, features: 10, anomalies: 655, distinct_rows: 2480, train_rows: 924,
  }
  oddbench_realestateproperties: {
    file: RealEstateProperties.npz, size: 83954,
    sha256: a1ebb3430bb6feadc61faa12c074d4e69ad34f5ef7743e057d54b1d6cdc28a6c,
    samples: 9756, features: 4, anomalies: 217, distinct_rows: 9443, train_rows: 4769,
  }
  oddbench_realestateproperty: {
    file: RealEstateProperty.npz, size: 1041377,
    sha256: 756efd9da685ef7d74b5c92c5906ceec7fd0fafd4f3f02a791998091fd761a90,
    samples: 18599, features: 25, anomalies: 5333, distinct_rows: 18599, train_rows: 6633,
  }
  oddbench_remotesensinganomalies: {
    file: RemoteSensingAnomalies.npz, size: 355576,
    sha256: 1dcded774e4631a1714ac33070bc1e9b97c4679daa3e5135b63861e5d5adc4d3,
    samples: 11884, features: 4, anomalies: 1609, distinct_rows: 11884, train_rows: 5137,
  }
  oddbench_residueligandclassification: {
    file: ResidueLigandClassification.npz, size: 282950,
    sha256: 3171cc50c92917bd73c53a2c01d06244720eb0e55be7c95f9944e533d39bbafd,
    samples: 14498, features: 9, anomalies: 9, distinct_rows: 14491, train_rows: 7244,
  }
  oddbench_ridefailure: {
    file: RideFailure.npz, size: 104112,
    sha256: c3535d8426a770b5ba01d5c7640ce47befcf969d19bfca054f40d0209333ae63,
    samples: 6202, features: 9, anomalies: 58, distinct_rows: 1813, train_rows: 3072,
  }
  oddbench_rnaamplificationephys: {
    file: RNAAmplificationEphys.npz, size: 225274,
    sha256: 8522e823ec7cbf5576c971f9f0e09b2f2d9bf98a469a3aff60572c111c91b526,
    samples: 1481, features: 63, anomalies: 422, distinct_rows: 1481, train_rows: 529,
  }
  oddbench_rnasequencinganomaly: {
    file: RNASequencingAnomaly.npz, size: 926805,
    sha256: 51765ddb085fca5f5e26c640879b49eb0bfc0d68ddf4cccdddb9a908cc080b07,
    samples: 1728, features: 101, anomalies: 246, distinct_rows: 1728, train_rows: 741,
  }
  oddbench_roadcasualtydefect: {
    file: RoadCasualtyDefect.npz, size: 346234,
    sha256: a671d3041482428bb1891ce1a6e602589018f3b25b00b68dd36c0f80c0341898,
    samples: 10932, features: 11, anomalies: 16, distinct_rows: 10932, train_rows: 5458,
  }
  oddbench_rulepriorityanomalies: {
    file: RulePriorityAnomalies.npz, size: 42999,
    sha256: 978cb4e20ae5c43fca9bef2f69d9bc3ce49708a06ee09f9d1d2760beefe47d94,
    samples: 4198, features: 4, anomalies: 1013, distinct_rows: 3487, train_rows: 1592,
  }
  oddbench_rxjavapackage: {
    file: RxJavaPackage.npz, size: 13691,
    sha256: e47a8a44844fa8e89c9c3b16dfdaefd168a518b4b0d35e4113e8805e3d2e0199,
    samples: 1671, features: 4, anomalies: 23, distinct_rows: 1634, train_rows: 824,
  }
  oddbench_salescustomeranomaly: {
    file: SalesCustomerAnomaly.npz, size: 40524,
    sha256: 0cfb01159853a6ec54d90558c6d5740d21bba48858f95ae3a955168565ec9aba,
    samples: 8773, features: 3, anomalies: 1843, distinct_rows: 1260, train_rows: 3465,
  }
  oddbench_salesorderpriority: {
    file: SalesOrderPriority.npz, size: 714453,
    sha256: 74a65d1f217f93df8fa162b82e239a263b27bf524d7eeb99e43b3148c4b94ed2,
    samples: 33386, features: 7, anomalies: 3932, distinct_rows: 33320, train_rows: 14727,
  }
  oddbench_salesperformance: {
    file: SalesPerformance.npz, size: 31548,
    sha256: 91f0b246eb7f4685ebf6ae257c12f6c79c7a6bfac634b288d8e2041ad6918105,
    samples: 3002, features: 7, anomalies: 364, distinct_rows: 3001, train_rows: 1319,
  }
  oddbench_satelliteanomaly: {
    file: SatelliteAnomaly.npz, size: 166019,
    sha256: d27e3eda15d4e767cba31dc216530cc65ac3a2d50a59a380b0bba8e1208cfd98,
    samples: 5100, features: 36, anomalies: 75, distinct_rows: 5100, train_rows: 2512,
  }
  oddbench_schoollevy: {
    file: SchoolLevy.npz, size: 20750,
    sha256: b2562fb2b0de04b791938bfc46a5528ad48fc1ae7701fc19fa0c38e105032109,
    samples: 1552, features: 4, anomalies: 440, distinct_rows: 1552, train_rows: 556,
  }
  oddbench_schooltypeanomaly: {
    file: SchoolTypeAnomaly.npz, size: 72910,
    sha256: b0c9ceb776a5ab376b66ab9f45f4c40515a9170ba06fff4fdaa68bfcc2d3b2cf,
    samples: 2486, features: 7, anomalies: 27, distinct_rows: 2485, train_rows: 1229,
  }
  oddbench_sensoranomaly: {
    file: SensorAnomaly.npz, size: 201133,
    sha256: 6378880cfe144599fd17b8006df919dd83488eabd8229858dde0f1c4d7eb5073,
    samples: 1140, features: 24, anomalies: 15, distinct_rows: 1140, train_rows: 562,
  }
  oddbench_serverloadtest: {
    file: ServerLoadTest.npz, size: 117680,
    sha256: af9e0308c163a26b6db91116cef81b786154b26ddf2f495edd6211409b1ab0d4,
    samples: 21831, features: 3, anomalies: 40, distinct_rows: 21781, train_rows: 10895,
  }
  oddbench_serviceerrorlocation: {
    file: ServiceErrorLocation.npz, size: 249723,
    sha256: 319b53ab32b1de6a2cb99f4bd1c424481e6d463e2ecd7d5b7b42bed104ce3e7a,
    samples: 16215, features: 4, anomalies: 10, distinct_rows: 16160, train_rows: 8102,
  }
  oddbench_sessionanomaly: {
    file: SessionAnomaly.npz, size: 160682,
    sha256: 228753cf2523f96e9e3f06f6089d14d9deb7b0d93797585a4d227f036fec756f,
    samples: 13201, features: 5, anomalies: 3601, distinct_rows: 13201, train_rows: 4800,
  }
  oddbench_sharkattacks: {
    file: SharkAttacks.npz, size: 13418,
    sha256: 92986276c7783c859df5828ad445020211bfa21ee78d9c0b08e8e5a4a2aea3f3,
    samples: 3832, features: 3, anomalies: 22, distinct_rows: 200, train_rows: 1905,
  }
  oddbench_signalanalysis: {
    file: SignalAnalysis.npz, size: 2458770,
    sha256: 6f246b6aa787929dcab95eddb46b8560da29d96c3796d0177a2d21b0e1acbf3f,
    samples: 13015, features: 27, anomalies: 3158, distinct_rows: 12995, train_rows: 4928,
  }
  oddbench_smsclassification: {
    file: SMSClassification.npz, size: 116105,
    sha256: 14ba975b53bdfd8ee5f9c64642e36a0a39add1f39cdcf825f598949ff22f9c9c,
    samples: 5574, features: 9, anomalies: 747, distinct_rows: 4441, train_rows: 2413,
  }
  oddbench_softwarequalitymetrics: {
    file: SoftwareQualityMetrics.npz, size: 195222,
    sha256: 86e3b9112dec94df6a3e21ab7b5b980ead3314be33791f33d330208ed13378c3,
    samples: 1497, features: 56, anomalies: 209, distinct_rows: 1483, train_rows: 644,
  }
  oddbench_speciesobservation: {
    file: SpeciesObservation.npz, size: 1005514,
    sha256: 0a98f99ef102d86359080487d45e0995aa474faf3e93ce740a5632bf1815137d,
    samples: 49688, features: 8, anomalies: 197, distinct_rows: 49688, train_rows: 24745,
  }
  oddbench_speciesvalidation: {
    file: SpeciesValidation.npz, size: 22186,
    sha256: 1660fe43b3fdbfc828625133a7b627ab6be04cc46f7f36298d377ddb4415300c,
    samples: 1800, features: 3, anomalies: 84, distinct_rows: 1800, train_rows: 858,
  }
  oddbench_specpowermodel: {
    file: SpecPowerModel.npz, size: 15611,
    sha256: ac700a4a877be33de797a9fd8c0fd15e0f6b0ce1adda0876a8d8d48ad684fc7f,
    samples: 1243, features: 13, anomalies: 11, distinct_rows: 1186, train_rows: 616,
  }
  oddbench_sportsplayanomalies: {
    file: SportsPlayAnomalies.npz, size: 742242,
    sha256: c529b2a523d333c26aecc54c0bb79fdd784f19a64de900167a05746e40ad584c,
    samples: 10708, features: 22, anomalies: 226, distinct_rows: 10639, train_rows: 5241,
  }
  oddbench_statisticaltestresults: {
    file: StatisticalTestResults.npz, size: 1848579,
    sha256: bd9a5161c7f01a7c2571002ae85701919d63834e0a054d3c28cf22cdfadde903,
    samples: 42601, features: 10, anomalies: 7152, distinct_rows: 42601, train_rows: 17724,
  }
  oddbench_systemfailurecases: {
    file: SystemFailureCases.npz, size: 18119,
    sha256: 87e3e7736bcebbef8ae5bd2c5275ee1b19061d28a165d65d12d7426ed0c9108b,
    samples: 1759, features: 4, anomalies: 280, distinct_rows: 1545, train_rows: 739,
  }
  oddbench_systemfailuremonitoring: {
    file: SystemFailureMonitoring.npz, size: 187662,
    sha256: f36d38b0a57da67d2613f55712f6c3a356893f68f436d9ef760a86e285c583f0,
    samples: 25010, features: 6, anomalies: 3003, distinct_rows: 24635, train_rows: 11003,
  }
  oddbench_systemgeometrycheck: {
    file: SystemGeometryCheck.npz, size: 14634,
    sha256: 0da93f640b9d7c2cdf2b32bd479a0a49cc3bf3d369dd400bfea2fe36d32daa9f,
    samples: 1154, features: 3, anomalies: 24, distinct_rows: 922, train_rows: 565,
  }
  oddbench_systemhealth: {
    file: SystemHealth.npz, size: 3789374,
    sha256: 22da2ddb8b6bd44b87da7f4b6458e54d5ef26c42288e7f30ee348c0c9441c386,
    samples: 11500, features: 182, anomalies: 2300, distinct_rows: 11500, train_rows: 4600,
  }
  oddbench_systemlogs: {
    file: SystemLogs.npz, size: 83574,
    sha256: 0828fa28a5129a0737ca46c1a358c03aad131410c4d521ca659c047654b72f4b,
    samples: 21834, features: 3, anomalies: 10, distinct_rows: 18347, train_rows: 10912,
  }
  oddbench_systemmessageanomalies: {
    file: SystemMessageAnomalies.npz, size: 62815,
    sha256: e63ff9859626e7eeff60b317e3f0cb0302d0da0e130f808a942c2ce759fb0f4b,
    samples: 7381, features: 3, anomalies: 21, distinct_rows: 5925, train_rows: 3680,
  }
  oddbench_tanzaniawaterpayments: {
    file: TanzaniaWaterPayments.npz, size: 357553,
    sha256: 318e932b7e73e1cee98978ec7d5378c72b9e622f9b6867c9f39de430bd2790dc,
    samples: 12374, features: 10, anomalies: 3706, distinct_rows: 12374, train_rows: 4334,
  }
  oddbench_taskstatusmonitor: {
    file: TaskStatusMonitor.npz, size: 15043,
    sha256: 344fa09750607b0aaf3d1ec39caeb63df4b56a694796a28083202626672d74b6,
    samples: 1123, features: 3, anomalies: 11, distinct_rows: 1123, train_rows: 556,
  }
  oddbench_tbanomalydetection: {
    file: TBAnomalyDetection.npz, size: 68241,
    sha256: 54b0a092c48d6a56aff55bda29a8fd036fb3340e689f38d2f9b3c577f49ed38d,
    samples: 9442, features: 3, anomalies: 2079, distinct_rows: 9442, train_rows: 3681,
  }
  oddbench_textcategorization: {
    file: TextCategorization.npz, size: 119367,
    sha256: 76dc32b81dc3fb775635caefc1828664493cafc13dbba5b56bd74c370ff7146d,
    samples: 9282, features: 5, anomalies: 5, distinct_rows: 9282, train_rows: 4638,
  }
  oddbench_textfrauddetection: {
    file: TextFraudDetection.npz, size: 15343,
    sha256: c45dad65043924791bc0df6e08c930367c8cdad0c137b99132fcbf0547ca60ad,
    samples: 3734, features: 3, anomalies: 19, distinct_rows: 743, train_rows: 1857,
  }
  oddbench_timetrackingissues: {
    file: TimeTrackingIssues.npz, size: 8021,
    sha256: 9b15e9d0213c386d53e20ca8531bff30837cece6a8580188ababb565dfd17c09,
    samples: 1069, features: 3, anomalies: 297, distinct_rows: 93, train_rows: 386,
  }
  oddbench_torontopolicecontacts: {
    file: TorontoPoliceContacts.npz, size: 393211,
    sha256: 18d4bc431db21c38213352eb75c38f879cb4b04b2a7ea14065e2419c9b214bf0,
    samples: 25802, features: 5, anomalies: 35, distinct_rows: 25802, train_rows: 12883,
  }
  oddbench_trafficstopanomalies: {
    file: TrafficStopAnomalies.npz, size: 624545,
    sha256: 85d5ba466b8c428cbf4dd814a520ad4bdf9e522c7a9e9f26197f7f8ae0ebeb80,
    samples: 49787, features: 4, anomalies: 13, distinct_rows: 13558, train_rows: 24886,
  }
  oddbench_transactionfeeanomalies: {
    file: TransactionFeeAnomalies.npz, size: 283029,
    sha256: 3d84a61ecd56659eb2e318eb82b96a4e14ba53046095bd803e168d213fd3b590,
    samples: 44688, features: 3, anomalies: 966, distinct_rows: 20314, train_rows: 21860,
  }
  oddbench_transactionservice: {
    file: TransactionService.npz, size: 384788,
    sha256: 6d122ec02e51935a83b97196a7b70dc6503bebe95d213e202f601d0e1b946e48,
    samples: 18311, features: 5, anomalies: 1396, distinct_rows: 18310, train_rows: 8457,
  }
  oddbench_treadmillstatus: {
    file: TreadmillStatus.npz, size: 135736,
    sha256: 1e49a9dc3efcc6ef8f9e127e35bd62ae89884a8604c0b80fda7e29410694d119,
    samples: 10518, features: 7, anomalies: 602, distinct_rows: 10518, train_rows: 4958,
  }
  oddbench_treeriskassessment: {
    file: TreeRiskAssessment.npz, size: 541092,
    sha256: e05e6e4abb87e120f731ba61bf9b83284a602e4be8346216c343f7a18c3831b0,
    samples: 10254, features: 14, anomalies: 50, distinct_rows: 10254, train_rows: 5101,
  }
  oddbench_trialbehavior: {
    file: TrialBehavior.npz, size: 169745,
    sha256: 8ce8e4132f9047fdc98b5f728ca1d2774023aa920f92da89c9b5fef58688eeb4,
    samples: 12685, features: 3, anomalies: 1034, distinct_rows: 12685, train_rows: 5825,
  }
  oddbench_truckengineperformance: {
    file: TruckEnginePerformance.npz, size: 201018,
    sha256: 849f015ad8bc2dbc639bb14e23cde28ac592b94c9c08964a25fee878b511e589,
    samples: 6788, features: 17, anomalies: 6, distinct_rows: 6738, train_rows: 3390,
  }
  oddbench_turnaroundvalidation: {
    file: TurnaroundValidation.npz, size: 201097,
    sha256: 3c58436b3a80c5df28e6f27c373d67be9830307b4c5a1587a231c200654719ba,
    samples: 34615, features: 3, anomalies: 148, distinct_rows: 26684, train_rows: 17233,
  }
  oddbench_usereventanomalies: {
    file: UserEventAnomalies.npz, size: 145734,
    sha256: 1f72212bc1f4d3a56d1638bf3608d5127c2a7b7016a67b7b65fe58a8fbd122a5,
    samples: 20738, features: 3, anomalies: 230, distinct_rows: 6464, train_rows: 10253,
  }
  oddbench_usertaskinteraction: {
    file: UserTaskInteraction.npz, size: 9961,
    sha256: 57fbd2019758cf7df275886fa3600f17738f79aa1abeae5b5dacdbd712c139ba,
    samples: 2392, features: 3, anomalies: 46, distinct_rows: 397, train_rows: 1173,
  }
  oddbench_usertrackinganomalies: {
    file: UserTrackingAnomalies.npz, size: 34139,
    sha256: 655c3ecd575f912cc8182af9c8f65c57ea83d8ad271b19e01b181da313764c13,
    samples: 1423, features: 5, anomalies: 166, distinct_rows: 1423, train_rows: 628,
  }
  oddbench_vehiclestoppages: {
    file: VehicleStoppages.npz, size: 25650,
    sha256: a4b6aacda331c063a21afbcbb8d9f86211fb84f475a8cceb97a3247dffc80481,
    samples: 3941, features: 3, anomalies: 508, distinct_rows: 1571, train_rows: 1716,
  }
  oddbench_voteoutcome: {
    file: VoteOutcome.npz, size: 797774,
    sha256: c6140fe1e74de83182b40e0fe6f4c673e489695150be2e5bfae38cd4aa8abd60,
    samples: 26898, features: 8, anomalies: 671, distinct_rows: 26692, train_rows: 13113,
  }
  oddbench_voteresult: {
    file: VoteResult.npz, size: 26789,
    sha256: 83d03ae04ffa81ad6026e1b369a589225436848232c86ed783cb32b7305938d9,
    samples: 2963, features: 5, anomalies: 420, distinct_rows: 2963, train_rows: 1271,
  }
  oddbench_votingrecall: {
    file: VotingRecall.npz, size: 11665,
    sha256: 51e3d0f55f8610c64f32dd9007450707bc344f4e3d1f94cf4545fabdf49038f2,
    samples: 1515, features: 3, anomalies: 410, distinct_rows: 1493, train_rows: 552,
  }
  oddbench_vulnerabilityrisk: {
    file: VulnerabilityRisk.npz, size: 37123,
    sha256: 9f5f110f871a059af7775b09308b1574dcb9d2b3a6ba8177d9fd9bac77ff8f02,
    samples: 10299, features: 3, anomalies: 1509, distinct_rows: 1286, train_rows: 4395,
  }
  oddbench_waterchemistry: {
    file: WaterChemistry.npz, size: 1014554,
    sha256: 568a5b7488d0a5fad9b4a695457629fee871e7bd86af3f14de80210db6752de8,
    samples: 6783, features: 25, anomalies: 854, distinct_rows: 6783, train_rows: 2964,
  }
  oddbench_watermeteranomaly: {
    file: WaterMeterAnomaly.npz, size: 251083,
    sha256: 91bd37aad51a3ade9c6e71a8654576e8a5c7307139b66a70a65552f8a13569aa,
    samples: 19812, features: 5, anomalies: 1595, distinct_rows: 14244, train_rows: 9108,
  }
  oddbench_waterpointfunctionality: {
    file: WaterPointFunctionality.npz, size: 2014289,
    sha256: ceb25c9a106a5b0cd245d8f6bc2b33b4064df84d55b1db9435aa2f686ecaad4b,
    samples: 26076, features: 13, anomalies: 524, distinct_rows: 26076, train_rows: 12776,
  }
  oddbench_waterqualitycomplaints: {
    file: WaterQualityComplaints.npz, size: 43368,
    sha256: c72a72b9ca8b12c1b31ae714d7edd0ad4cb24a06c069d8e621c34032a7fdf104,
    samples: 1404, features: 6, anomalies: 172, distinct_rows: 1404, train_rows: 616,
  }
  oddbench_weatherevents: {
    file: WeatherEvents.npz, size: 222769,
    sha256: dc4aaf6d76a9a3205952127bf347cb86c09a93c162026527623373e065c7b02f,
    samples: 25533, features: 7, anomalies: 506, distinct_rows: 25533, train_rows: 12512,
  }
  oddbench_weatheruvindex: {
    file: WeatherUVIndex.npz, size: 389685,
    sha256: b75940a2a354e2e47c1c428cf47997cd246b7d2c6031666db57576343c0465d1,
    samples: 7910, features: 34, anomalies: 52, distinct_rows: 4094, train_rows: 3929,
  }
  oddbench_webtraffic: {
    file: WebTraffic.npz, size: 202608,
    sha256: 9d77d3f95d381612a681f5616c2fc4e0f2415156cb86f5ec08fc3c7101b53411,
    samples: 9072, features: 11, anomalies: 15, distinct_rows: 6186, train_rows: 4528,
  }
  oddbench_webtrafficerror: {
    file: WebTrafficError.npz, size: 125936,
    sha256: 1ca8377b79db8d0ac61f8fe61ba3c3b583f253dea33693fee3697bf550189689,
    samples: 7316, features: 6, anomalies: 433, distinct_rows: 7315, train_rows: 3441,
  }
  oddbench_wikipediavandalism: {
    file: WikipediaVandalism.npz, size: 227108,
    sha256: 93f42791cd04318311b46af525c3211fbe2b41ddffa2616ba4f72012509cb371,
    samples: 29646, features: 3, anomalies: 117, distinct_rows: 29643, train_rows: 14764,
  }
  oddbench_windmillanomaly: {
    file: WindmillAnomaly.npz, size: 2173635,
    sha256: 3f1c080aa96e955f3e1575dc424b503baf3ac93107b764706508da94ed82da99,
    samples: 17220, features: 17, anomalies: 236, distinct_rows: 17220, train_rows: 8492,
  }
  oddbench_windowseditionanomaly: {
    file: WindowsEditionAnomaly.npz, size: 1988907,
    sha256: 69acd09c2e3544e837bf796de1f7b883776e286557563817c7802e88e3c3a2fc,
    samples: 49384, features: 26, anomalies: 479, distinct_rows: 49372, train_rows: 24452,
  }
  oddbench_windturbinefault: {
    file: WindTurbineFault.npz, size: 458590,
    sha256: 4e624120e7158371deac241dcc378d5b3afaf36de92e98063e457e2b84a6d571,
    samples: 47389, features: 4, anomalies: 576, distinct_rows: 47378, train_rows: 23406,
  }
  oddbench_workforcedemographics: {
    file: WorkforceDemographics.npz, size: 2607488,
    sha256: 753bcdc0e07958497c9e36a856c824c0bcd305d0701037b0525c8ca059c987b0,
    samples: 7782, features: 91, anomalies: 460, distinct_rows: 7777, train_rows: 3661,
  }
  oddbench_workovertimepatterns: {
    file: WorkOvertimePatterns.npz, size: 71154,
    sha256: 786e4a7596618bc27d4d02c149954140e5c9eccb8c279f746046794a39679570,
    samples: 18151, features: 5, anomalies: 1052, distinct_rows: 4481, train_rows: 8549,
  }
  oddbench_zookeeperlogs: {
    file: ZookeeperLogs.npz, size: 124484,
    sha256: 6c1051e0fc1818fb5eab13eae0169747cd98223f67f576209a67d4d458cc085b,
    samples: 25298, features: 3, anomalies: 617, distinct_rows: 25298, train_rows: 12340,
  }
