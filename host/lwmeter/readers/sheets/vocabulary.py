"""The words of sheets, in English and in Chinese. Whole cells are spelt as `spelling.word` leaves them."""

from lwmeter.readers import spelling


def _meanings(spellings: dict[str, str]) -> dict[str, str]:
    """From each spelling to lwmeter's own name."""
    return {word: name for name, words in spellings.items() for word in (spelling.word(name), *words.split())}


PERIODS = _meanings({"day": "daytime 昼 昼间 白天", "night": "nighttime 夜 夜间 夜晚"})

REMARK = "note"  # a column that is the user's own
ASIDE = "aside"  # a column that tells nothing about the levels, and may differ between repeated readings
COUNTER = "counter"  # numbers the rows, or the positions if nothing else does
COLUMNS = _meanings(
    {
        "kind": "type readingtype 类型 类别 种类 项目 测量类型 测量项目",
        "position": "pos positions positionno positionnumber point points pointno measurementpoint "
        "measuringpoint measurementposition mic micno micposition microphone microphoneposition location "
        "测点 测点号 测点编号 测点序号 测点位置 测点名称 测点名 测量点 测试点 检测点 监测点 点位 点号 "
        "检测点位 监测点位 点位编号 位置 传声器位置",
        "placement": "rssposition referenceposition 放置 放置位置 摆放位置 布置 声源位置 标准声源位置",
        "period": "时段 测量时段 检测时段 监测时段",
        "repeat": "repetition run runno trial take 次数 次序 测次 测量次数 重复 读数序号",
        "quantity": "parameter descriptor metric unit units 指标 参数 测量量 单位",
        "weighting": "frequencyweighting freqweighting 计权 频率计权 计权方式 计权网络",
        "seconds": "second sec secs s 秒 秒数",
        "overload": "over ol clipped",
        "valid": "validity 有效 是否有效 有效性",
        "underrange": "under 欠量程 欠载",
        "file": "wav wavfile filename recording export 文件 文件名 录音 录音文件 导出文件",
        "record": "记录 记录号",
        "full_scale": "满量程 满刻度",
        "channel": "通道 声道",
        COUNTER: "no nr number 序号 编号",
        REMARK: "notes remark remarks comment comments description where condition 备注 说明 工况",
        ASIDE: "x y z xm ym zm id index row date datetime start starttime stop stoptime end endtime "
        "timestamp timeofday operator height heightm distance distancem temperature temperaturec humidity "
        "wind windms windspeed windspeedms 日期 测量日期 测试日期 开始时间 结束时间 时刻 测量人 "
        "测试人员 高度 高度m 测点高度 测点高度m 距离 距离m 测点距离 测点距离m 温度 温度c "
        "湿度 相对湿度 风速 风速ms",
    }
)
OVERLOAD = (
    "(?:oba|input|是否|有无)?(?:overload(?:s|ed)?|overrange|ovld?|过载|超量程)"
    "(?:flag|status|indicat(?:or|ion)|count|duration|time|detected|yn|yesno|情况|标[志记]|指示|状态|次数|时间)?s?"
)
DURATIONS = (
    "duration|(?:elapsed|run|integration|averaging|observation)time|时长|(?:测量|测试)时长|"
    "(?:持续|积分|经历|观测|观察|采样|平均)时间"
)
TIMES = "t|time|meas(?:urement|uring)?time|(?:测量|测试|检测|监测)?时间"  # a duration, or the time of day
SECONDS = {
    **dict.fromkeys(["", "s", "sec", "secs", "second", "seconds", "秒"], 1.0),
    **dict.fromkeys(["min", "mins", "minute", "minutes", "分钟", "分"], 60.0),
    "ms": 0.001,
}
WEIGHTING_OF_UNIT = {
    **dict.fromkeys(["", "db", "dbspl", "分贝"], ""),
    **dict.fromkeys(["dba", "分贝a"], "A"),
    **dict.fromkeys(["dbc", "分贝c"], "C"),
    **dict.fromkeys(["dbz", "dblin"], "Z"),
}
YES = {
    "yes",
    "y",
    "true",
    "x",
    "over",
    "overload",
    "overloaded",
    "ovl",
    "ovld",
    "ol",
    "under",
    "是",
    "有",
    "过载",
}
NO = {"", "no", "n", "false", "none", "ok", "off", "否", "无", "未过载", "正常"}
DASHES = ("", "-", "--", "---", "/", "\\", "—", "——", "–", "／", "－")  # a cell that does not apply

# Within a longer text: regular expressions, of whole words in English. A phrase stands before its parts.
KINDS = {
    "background": "(?:machine|source|unit|pump) (?:off|stopped)|back ?ground|ambient(?= noise)|bg|bkg|"
    "背景|本底|停机|关机",
    "reference": "reference ?(?:sound ?)?source|reference|ref|rss|(?:标准|参考)声源|标准(?![值限])|参考",
    "outer": "outer ?(?:surface)?|second surface|外表面|外测量面|第二测量面|第二表面",
    "station": "(?:work ?)?station|operator(?:'?s)? position|工作位置|工位|操作位置",
    "source": "(?:machine|source|unit|pump) (?:on|running)|source|machine|measured|"
    "(?:key|basic|additional) (?:position|point)s?|(?:基本|附加)测点|被测(?:声源|机器|机组)?|声源|机器|机组|"
    "测量值|实测值?|测定值|泵的|厂界(?=噪声)|开机",
}
QUANTITIES = {
    "power": "(?:sound )?power|re\\.? 1 ?pw|声功率级?",
    "derived": "corrected|correction|k ?[12]? ?a?(?![.,]?[0-9])|difference|diff|delta|δ ?l?p?|margin|limit|"
    "result|surface area|area|10 ?(?:lg|log)|std\\.?(?: ?dev)?|sd|standard deviation|spread|range|"
    "修正[值量后]?|差值|标准限?值|限值|结果|排放值|评价|测量表面量|面积|标准偏?差|极差",
    "mean": "(?:energy )?(?:mean|average|avg)|平均值?|均值",
    "max": "max(?:imum|ima)?(?: hold)?|最大值?",
    "min": "min(?:imum|ima)?|最小值?",
    "other": "peak|sel|pa|m?m/s2?|vibration|峰值|振动",
    "eq": "equivalent(?: continuous)?|time[- ]averaged?|等效(?:连续)?",
}
BANDS = (
    "(?:1/[13]|(?:one[- ])?third)?[- ]?oct(?:ave)?s?|1/[13]|bands?|spectr(?:um|a)|"
    "(?:cent(?:re|er) )?freq(?:uency|uencies)?|"
    "(?:三分之一)?倍 ?频 ?[程带]|频 ?[带段谱]|(?:中心)?频 ?率(?!计权)"
)
LEVELS = "(?:sound )?(?:pressure )?levels?|spl|db|分贝|声 ?压 ?级|声 ?级|噪声[值级]"
TOTALS = "total|overall|sum|broadband|all ?pass|ap|oa|合计|总计|总值?"
FILLERS = (
    "re\\.? 20 ?[μu]pa|(?:sound )?pressure|sound|noise|readings?|values?|data|measurements?|"
    "in|of|the|at|are|all|units?|surface|fast|slow|f|hz|dt|噪 ?[声音]|数据|读数|测量|单位|表面|值|的|各"
)
