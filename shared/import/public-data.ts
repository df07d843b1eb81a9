export const CTU_UHB_CREDIT =
  'CTU-UHB intrapartum CTG database: Chudáček et al., BMC Pregnancy and Childbirth 14:16, 2014; PhysioNet';

export const CTU_UHB_ADDRESS = 'https://physionet.org/files/ctu-uhb-ctgdb/1.0.0/';
