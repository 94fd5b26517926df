import type { Locale } from '../../../i18n/locale.js';
import { declareObject } from '../../catalogue/declarations.js';
import { ArgumentError } from './arguments.js';
import { methodTable } from './method-table.js';

// ISO 639 and ISO 3166: each code of two letters, followed by that of three. Intl maps only the other way.
const LANGUAGES = `
  aaaar ababk aeave afafr akaka amamh anarg arara asasm avava ayaym azaze babak bebel bgbul bhbih bibis bmbam bnben
  bobod brbre bsbos cacat ceche chcha cocos crcre csces cuchu cvchv cycym dadan dedeu dvdiv dzdzo eeewe elell eneng
  eoepo esspa etest eueus fafas ffful fifin fjfij fofao frfra fyfry gagle gdgla glglg gngrn guguj gvglv hahau heheb
  hihin hohmo hrhrv hthat huhun hyhye hzher iaina idind ieile igibo iiiii ikipk inind ioido isisl itita iuiku iwheb
  jajpn jiyid jvjav kakat kgkon kikik kjkua kkkaz klkal kmkhm knkan kokor krkau kskas kukur kvkom kwcor kykir lalat
  lbltz lglug lilim lnlin lolao ltlit lulub lvlav mgmlg mhmah mimri mkmkd mlmal mnmon momol mrmar msmsa mtmlt mymya
  nanau nbnob ndnde nenep ngndo nlnld nnnno nonor nrnbl nvnav nynya ococi ojoji omorm orori ososs papan pipli plpol
  pspus ptpor quque rmroh rnrun roron rurus rwkin sasan scsrd sdsnd sesme sgsag sisin skslk slslv smsmo snsna sosom
  sqsqi srsrp ssssw stsot susun svswe swswa tatam tetel tgtgk ththa titir tktuk tltgl tntsn toton trtur tstso tttat
  twtwi tytah uguig ukukr ururd uzuzb veven vivie vovol wawln wowol xhxho yiyid yoyor zazha zhzho zuzul`;
const COUNTRIES = `
  ADAND AEARE AFAFG AGATG AIAIA ALALB AMARM AOAGO AQATA ARARG ASASM ATAUT AUAUS AWABW AXALA AZAZE BABIH BBBRB BDBGD
  BEBEL BFBFA BGBGR BHBHR BIBDI BJBEN BLBLM BMBMU BNBRN BOBOL BQBES BRBRA BSBHS BTBTN BVBVT BWBWA BYBLR BZBLZ CACAN
  CCCCK CDCOD CFCAF CGCOG CHCHE CICIV CKCOK CLCHL CMCMR CNCHN COCOL CRCRI CUCUB CVCPV CWCUW CXCXR CYCYP CZCZE DEDEU
  DJDJI DKDNK DMDMA DODOM DZDZA ECECU EEEST EGEGY EHESH ERERI ESESP ETETH FIFIN FJFJI FKFLK FMFSM FOFRO FRFRA GAGAB
  GBGBR GDGRD GEGEO GFGUF GGGGY GHGHA GIGIB GLGRL GMGMB GNGIN GPGLP GQGNQ GRGRC GSSGS GTGTM GUGUM GWGNB GYGUY HKHKG
  HMHMD HNHND HRHRV HTHTI HUHUN IDIDN IEIRL ILISR IMIMN ININD IOIOT IQIRQ IRIRN ISISL ITITA JEJEY JMJAM JOJOR JPJPN
  KEKEN KGKGZ KHKHM KIKIR KMCOM KNKNA KPPRK KRKOR KWKWT KYCYM KZKAZ LALAO LBLBN LCLCA LILIE LKLKA LRLBR LSLSO LTLTU
  LULUX LVLVA LYLBY MAMAR MCMCO MDMDA MEMNE MFMAF MGMDG MHMHL MKMKD MLMLI MMMMR MNMNG MOMAC MPMNP MQMTQ MRMRT MSMSR
  MTMLT MUMUS MVMDV MWMWI MXMEX MYMYS MZMOZ NANAM NCNCL NENER NFNFK NGNGA NINIC NLNLD NONOR NPNPL NRNRU NUNIU NZNZL
  OMOMN PAPAN PEPER PFPYF PGPNG PHPHL PKPAK PLPOL PMSPM PNPCN PRPRI PSPSE PTPRT PWPLW PYPRY QAQAT REREU ROROU RSSRB
  RURUS RWRWA SASAU SBSLB SCSYC SDSDN SESWE SGSGP SHSHN SISVN SJSJM SKSVK SLSLE SMSMR SNSEN SOSOM SRSUR SSSSD STSTP
  SVSLV SXSXM SYSYR SZSWZ TCTCA TDTCD TFATF TGTGO THTHA TJTJK TKTKL TLTLS TMTKM TNTUN TOTON TRTUR TTTTO TVTUV TWTWN
  TZTZA UAUKR UGUGA UMUMI USUSA UYURY UZUZB VAVAT VCVCT VEVEN VGVGB VIVIR VNVNM VUVUT WFWLF WSWSM YEYEM YTMYT ZAZAF
  ZMZMB ZWZWE`;

/** What Java's Locale has beyond ours. */
export const localeMethods = methodTable<Locale>('Locale', 'A language, with its script, country and variant.', {
  'getISO3Language(): text': [
    "The language's code of three letters.",
    ({ language }) => (language.length === 3 ? language : longCode(language, LANGUAGES)),
  ],
  'getISO3Country(): text': [
    "The country's code of three letters.",
    ({ country }) => country && longCode(country, COUNTRIES),
  ],
});

export const LOCALE = declareObject(
  localeMethods.name,
  localeMethods.description,
  {
    'language: text': "The language's code, such as pt.",
    'script: text': "The script's code, or the empty text.",
    'country: text': "The country's code, or the empty text.",
    'variant: text': 'The variant, or the empty text.',
    'tag: text': 'Its tag, such as pt-BR.',
    "direction: 'ltr' | 'rtl'": 'The direction in which it is written.',
    'likelyScript: text': 'Its script, or else the usual one.',
    'displayName: text': 'Its name in English.',
    'displayLanguage: text': "The language's name in English.",
    'displayScript: text': "The script's name in English.",
    'displayCountry: text': "The country's name in English.",
    'displayVariant: text': 'The variant as it is shown.',
    'getDisplayName(inLocale?: Locale | text): text': 'Its name in a language.',
    'getDisplayLanguage(inLocale?: Locale | text): text': "The language's name in a language.",
    'getDisplayScript(inLocale?: Locale | text): text': "The script's name in a language.",
    'getDisplayCountry(inLocale?: Locale | text): text': "The country's name in a language.",
    'toLanguageTag toJSON(): text': 'Its tag, such as pt-BR.',
  },
  localeMethods,
);

function longCode(code: string, table: string): string {
  const at = table.indexOf(` ${code}`);
  if (at < 0) throw new ArgumentError(`"${code}" has no code of three letters`);
  return table.slice(at + 3, at + 6);
}
